"""The whole log, for spreadsheets and for other programs."""

import csv
import io
import json

from bot.directory.sheets.grid import as_text
from bot.paperwork.log import Log
from bot.paperwork.timeline import Narrator

_COLUMNS = ("Mission", "Date", "Time", "Zone", "Event", "Who", "Channel", "What happened", "Facts")


def as_csv(log: Log, narrator: Narrator) -> bytes:
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(_COLUMNS)
    mission = narrator.say("mission")
    for entry in log.entries:
        when = f"{log.local(entry.at):%m/%d/%Y %H:%M:%S %Z}".split()
        facts = json.dumps(entry.facts, ensure_ascii=False)
        cells = (mission, *when, entry.kind, entry.who, entry.channel, narrator.tell(entry), facts)
        writer.writerow(as_text(cell.strip()) for cell in cells)  # a leading tab would hide a formula
    return stream.getvalue().encode("utf-8-sig", errors="replace")  # without the mark, Excel garbles accents


def as_json(log: Log, narrator: Narrator) -> bytes:
    heading = log.heading
    events = [
        {
            "at": log.local(entry.at).isoformat(),
            "kind": entry.kind,
            "who": entry.who,
            "channel": entry.channel,
            "text": narrator.tell(entry),
            "facts": entry.facts,
        }
        for entry in log.entries
    ]
    whole = {
        "mission": heading.number,
        "requester": heading.requester.name,
        "box": heading.box,
        "zone": heading.zone,
        "drill": heading.drill,
        "events": events,
    }
    return json.dumps(whole, indent=2).encode() + b"\n"
