"""Prints how long `read` takes as its worst inputs grow to the longest text that Twilio delivers.

    .venv/bin/python benchmarks/parsers.py

The last column is the power of the length with which the time grows from 400 to 1,600 characters: 1 is
linear and 2 quadratic.
"""

import math
import time
import timeit

from bot.language.reading import read

LENGTHS = (100, 200, 400, 800, 1600)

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
    "callers": ("FOR ", "Oak per chief ", "1"),
    "a link": ("staging https://maps.google.com/?q=", "1,", "x"),
}


def milliseconds(text: str) -> float:
    """The best of several runs, in processor time, so that other work on the machine does not count."""
    return 1000 * min(timeit.repeat(lambda: read(text), timer=time.process_time, number=1, repeat=7))


def main() -> None:
    print(f"{'ms at length':<18}{''.join(f'{length:>8}' for length in LENGTHS)}{'power':>8}")
    for name, (start, filling, end) in SHAPES.items():
        times = [milliseconds((start + filling * length)[: length - len(end)] + end) for length in LENGTHS]
        power = math.log(times[-1] / times[-3], LENGTHS[-1] / LENGTHS[-3])
        print(f"{name:<18}{''.join(f'{each:8.2f}' for each in times)}{power:8.2f}")
    request = "BOX 5-001 brush fire at 17R MM 55 30; staging Heritage Park; officer BC Doe radio B4; GO"
    print(
        f"\nA whole request: {milliseconds(request):.2f} ms. An answer: {milliseconds('YES 482 E51'):.2f} ms."
    )


if __name__ == "__main__":
    main()
