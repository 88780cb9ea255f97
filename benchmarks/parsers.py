"""Prints how long `read` takes as its worst inputs grow to the longest text that Twilio delivers.

python -m benchmarks.parsers [--all]

Growth is the power of the length with which the time grows from 400 to 1,600 characters: 1 is linear and 2
quadratic.
"""

import math
import sys
import time
import timeit
from collections.abc import Callable

from benchmarks.reading.scoring import CORPUS, cases_in
from benchmarks.rig.tables import print_table
from bot.flows.commands import read, understand
from bot.language.boxes import normal
from bot.language.places.reading import mentions
from bot.language.shorthand import spell
from bot.language.signatures import unsigned
from bot.plans import load_plan

LENGTHS = (400, 1600)

# How each text starts, what is repeated to fill it, and the ending that makes a pattern fail late.
SHAPES = {
    "one word": ("", "a", "!"),
    "digits": ("", "1", "x"),
    "spaced digits": ("YES ", "1 ", "x"),
    "dashed digits": ("box ", "1-", "x"),
    "dictated digits": ("box ", "five dash ", "x"),
    "punctuation": ("status", ".,-", "x"),
    "quotes": ("a ", '" ', "1"),
    "invisible": ("", "\u200b\u200c.", "x"),
    "accents": ("", "\u00e9\u2019 ", "x"),
    "letters": ("YES 482 ", "A ", "x1"),
    "units": ("YES 482 ", "E51 ", "but"),
    "arrivals": ("YES 482 ", "eta 5 ", "but"),
    "noes": ("", "no ", "idea"),
    "signatures": ("YES 482 ", "Lt Doe, ", "1"),
    "boxes": ("", "box 1 ", "x"),
    "labels": ("", "staging ", "x"),
    "labelled values": ("", "staging Oak Park; ", "x"),
    "address commas": ("fire at 14 Oak St", ", Oak", ""),
    "addresses": ("box 1 fire ", "14 Oak ", "x"),
    "incidents": ("box 1 ", "fire on ", "x"),
    "loose clauses": ("box 1 fire at Oak St; ", "we; ", "GO"),
    "wordy values": ("box 1 fire at Oak St; ", "staging we; ", "GO"),
    "joining words": ("staging Oak", " and", ""),
    "filler": ("", "need a ", "x"),
    "drills": ("", "drill ", "Rd"),
    "goes": ("", "go ", "x"),
    "grids": ("fire at ", "17R MM 55 30 ", "x"),
    "coordinates": ("fire at ", "28.29, -81.40 ", "x"),
    "released units": ("RELEASE ", "E51 ", "but"),
    "positions": ("DROP ", "2 and ", "x"),
    "names": ("HEARD ", "Oak ", "x"),
    "counties": ("SERVE ", "St. Johns, ", "1"),
    "a message": ("LOG ", '"- ', "x"),
    "a place": ("ASSEMBLY ", "Oak and ", "?"),
    "resources": ("NEED ", "2 brush trucks, ", "x"),
    "added resources": ("ADD ", "1 foam unit and ", "if"),
    "needs": ("", "need 2 ", "x"),
    "alarms": ("box 5-001 ", "2nd alarm ", "x"),
    "withheld resources": ("", "we might need a tanker, send it ", "x"),
    "meeting places": ("need 1 engine ", "have them meet at ", "x"),
    "corrections": ("need 1 engine at ", "14 Oak St, sorry ", "x"),
    "signs of a drill": ("need 1 engine ", "not a real fire this works ", "x"),
    "callers": ("FOR ", "Oak per chief ", "1"),
    "a link": ("staging https://maps.google.com/?q=", "1,", "x"),
}


def milliseconds(text: str, reader: Callable[[str], object] = read) -> float:
    """The best of several runs, in processor time, so that other work on the machine does not count."""

    def forget() -> None:
        for cached in (mentions, normal, unsigned, spell):
            cached.cache_clear()

    return 1000 * min(timeit.repeat(lambda: reader(text), forget, time.process_time, number=1, repeat=7))


def _own_words() -> list[tuple[str, str, str]]:
    """Each request of the corpus, read with the plan's words and the sender's boxes."""
    plan = load_plan("florida")
    texts = [case["text"] for case in cases_in(*CORPUS.glob("requests-*.jsonl"))]
    times = sorted(
        milliseconds(each, lambda text: understand(text, plan, ("5-001", "5-002"))) for each in texts
    )
    shown = {"the median": times[len(times) // 2], "the slowest": times[-1]}
    return [(f"{len(texts)} requests in own words: {name}", f"{ms:.2f} ms", "") for name, ms in shown.items()]


def main() -> None:
    found = []
    for name, (start, filling, end) in SHAPES.items():
        short, long = (milliseconds((start + filling * n)[: n - len(end)] + end) for n in LENGTHS)
        found.append((long, math.log(long / short, LENGTHS[1] / LENGTHS[0]), name))
    worst = {"the slowest": max(found), "the steepest": max(found, key=lambda each: each[1])}
    shown = (
        [(each[2], each) for each in found]
        if "--all" in sys.argv
        else [(f"{label} of {len(found)} awkward shapes ({each[2]})", each) for label, each in worst.items()]
    )
    request = "BOX 5-001 brush fire at 17R MM 55 30; staging Heritage Park; officer BC Doe radio B4; GO"
    usual = {"A whole request": request, "An answer": "YES 482 E51"}
    rows = [(name, f"{milliseconds(text):.2f} ms", "") for name, text in usual.items()]
    rows += _own_words()
    rows += [(f"1,600 characters: {name}", f"{ms:.1f} ms", f"{power:.1f}") for name, (ms, power, _) in shown]
    print_table(["Text", "Processor time", "Growth"], rows)


if __name__ == "__main__":
    main()
