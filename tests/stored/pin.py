"""Rewrites the pin of the unreleased version of the stored format: python -m tests.stored.pin"""

import sys

from store.upgrades import VERSION
from tests.stored import shape


def main():
    if VERSION in shape.RELEASED:
        sys.exit(shape.NEW_VERSION)
    before, now = shape.pinned(VERSION), shape.declared()
    (shape.PINS / f"{VERSION}.txt").write_text("".join(f"{line}\n" for line in sorted(now)))
    print(f"Format {VERSION}: {len(now - before)} lines added, {len(before - now)} removed.")


if __name__ == "__main__":
    main()
