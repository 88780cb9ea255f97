"""An installation's own wording."""

import tomllib
from collections import Counter
from pathlib import Path

import pytest
import structlog

import message_templates
from bot.drill.stage import Stage
from bot.engine.wording import catalog, catalog_for
from bot.errors import RuncardError

REQUEST = "BOX 5-002 barn fire at 14 Oak St; staging Heritage Park; GO"


def folder_of(tmp_path, files):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return str(tmp_path)


async def test_a_message_a_phrase_and_one_channel_s_words_are_replaced(tmp_path):
    own = {
        "ours.toml": "\ufeffpage = \"TONE OUT {{ say('box') }}. {{ say('page.prompt') }}\"\n"
        "orders.report = 'Call Control on TAC 2.'",
        "slack/ours.toml": "'button.yes' = 'Rolling'",
    }
    async with Stage(runcard_wording=folder_of(tmp_path, own)) as stage:
        await stage.text("Osceola Fire Chief", REQUEST)
        assert stage.texts("Apopka Shift")[0].startswith("TONE OUT Box 5-002. Reply YES")
        await stage.click("#C0ORANGE", "Rolling")
        assert stage.texts("Apopka Shift")[1].endswith("Call Control on TAC 2.")
    assert catalog().say("sms", "orders.report", {}).startswith("Text ENROUTE")


async def test_wording_that_fails_on_the_night_loses_no_page(tmp_path):
    own = {"ours.toml": "page = '{{ mission.fields.task }} {{ code }}'"}  # this request gives no task
    with structlog.testing.capture_logs() as logs:
        async with Stage(runcard_wording=folder_of(tmp_path, own)) as stage:
            await stage.text("Osceola Fire Chief", REQUEST)
            assert stage.texts("Apopka Shift")[0].startswith("MUTUAL AID Box 5-002")
    assert [log["message"] for log in logs if log["event"] == "own wording set aside"] == ["page"]


@pytest.mark.parametrize(
    "source",
    [
        "{{ 1 // 0 }} {{ code }}",
        "{{ say('prompt.ack') }} {{ code }}",
        "{% if not code %}{{ code }}{% endif %}",
        "{% if not code %}{{ code }}{% endif %} Please answer.",
    ],
)
def test_wording_that_raises_loops_is_empty_or_drops_the_code_gives_way(tmp_path, source):
    own = catalog_for(folder_of(tmp_path, {"ours.toml": f'"prompt.ack" = """{source}"""'}))
    assert own.knowing(more=1).say("sms", "prompt.ack", {"code": "731"}) == "Reply ACK 731."


def test_every_fault_is_refused_at_once_with_its_file_key_and_reason(tmp_path):
    faulty = {
        "a.toml": """
            pgae = "x"
            page = "Please come."
            orders = "Go to {{ mission.fields.staging }}."
            status = "{% if lines %}"
            menu = "{{ example | shout }}"
            stranger = "{{ phoen }}"
            box = "{{ mission.nmuber }}"
            which = "{{ say('bocks') }}"
            drill = 3
            "button.yes" = "Rolling"
        """,
        "b.toml": "page = '{{ code }}'",
        "c.toml": "page = unquoted",
        "d.toml": b"page = '\xe9'",
        "fax/e.toml": "page = '{{ code }}'",
    }
    with pytest.raises(RuncardError) as refusal:
        catalog_for(folder_of(tmp_path, faulty))
    said = str(refusal.value).replace(f"{tmp_path}/", "")
    for fault in [
        "a.toml, pgae: there is no such message; the nearest is page.",
        "a.toml, page: it must keep its reply code",
        "a.toml, orders: it must keep the code word",
        "a.toml, status: line 1: Unexpected end of template",
        "a.toml, menu: line 1: No filter named 'shout'.",
        "a.toml, stranger: no message has a value named phoen; the nearest is phone.",
        "a.toml, box: a mission has no nmuber; the nearest is number.",
        "a.toml, which: say('bocks') names no message",
        "a.toml, drill: it must be text",
        "a.toml, button.yes: that belongs in a folder named slack.",
        "b.toml, page: it is also in a.toml.",
        "c.toml: it cannot be read as TOML in UTF-8: Invalid value (at line 1",
        "d.toml: it cannot be read as TOML in UTF-8",
        "fax/e.toml: its folder must be one of",
    ]:
        assert fault in said


async def test_the_bot_does_not_start_on_a_folder_that_is_not_there(tmp_path):
    with pytest.raises(RuncardError, match=r"RUNCARD_WORDING(.|\n)*no such folder"):
        await Stage(runcard_wording=str(tmp_path / "typo")).__aenter__()


def test_a_copy_of_the_shipped_wording_is_taken_whole():
    own = catalog_for(str(Path(message_templates.__file__).parent))
    assert own.say("sms", "prompt.ack", {"code": "731"}) == "Reply ACK 731."


def test_no_shipped_wording_hides_another_of_the_same_name():
    files = Path(message_templates.__file__).parent.glob("*/*.toml")
    names = Counter(
        (path.parent.name, name) for path in files for name in tomllib.loads(path.read_text("utf-8"))
    )
    assert names and [name for name, count in names.items() if count > 1] == []


def test_every_shipped_template_compiles():
    """Only a server compiles them all."""
    catalog().compile_all()
    assert catalog().say("text", "drill", {}) == "DRILL:"
