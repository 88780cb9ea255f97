from hashlib import sha256
from pathlib import Path

import pytest

import store
from store.upgrades import UPGRADES, VERSION
from tests.stored import shape


def test_the_stored_shape_is_the_pinned_one():
    pinned, now = shape.pinned(VERSION), shape.declared()
    changes = sorted([f"{line} (new)" for line in now - pinned] + [f"{line} (gone)" for line in pinned - now])
    mend = "Run `python -m tests.stored.pin`, and commit the pin."
    if VERSION in shape.RELEASED:
        mend = f"Format {VERSION} is released. Start format {VERSION + 1} as docs/stored-format.md says."
    assert not changes, f"The stored shape has changed. {mend}\n" + "\n".join(changes[:20])


def test_whatever_the_last_version_could_store_is_still_read_or_is_upgraded():
    steps = [step for step in UPGRADES if step.to == VERSION]
    lost = shape.unaccounted(shape.pinned(VERSION - 1), shape.declared(), steps)
    assert not lost, (
        f"Format {VERSION - 1} stored these, and they can no longer be read. Put them back, or add an "
        f"Upgrade to store/upgrades.py that converts them and names their paths in `replaces`.\n"
        + "\n".join(lost[:20])
    )


@pytest.mark.parametrize("version", sorted({*shape.RELEASED, *range(1, VERSION)}))
def test_the_pin_of_a_released_version_never_changes(version):
    digest = sha256((shape.PINS / f"{version}.txt").read_text().encode()).hexdigest()
    assert version in shape.RELEASED, f"Add {version}: {digest!r} to RELEASED in tests/stored/shape.py."
    assert digest == shape.RELEASED[version], f"Users have data of this shape. Restore pins/{version}.txt."


def test_each_version_has_a_migration_so_that_an_older_runcard_refuses_the_database():
    migrations = Path(store.__file__).parent / "migrations/versions"
    assert list(migrations.glob(f"*_format_{VERSION}.py")), f"Add an empty NNNN_format_{VERSION}.py there."
