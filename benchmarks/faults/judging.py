"""Holds the bot to its promises by what Twilio, Slack and the mail server saw. It reads no database."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from benchmarks.faults.installation import WAIT, History, Lasting
from benchmarks.rig.region import Box
from bot.drill.standins.record import Entry
from bot.language.speech import speakable

TAKEOVER = 15  # seconds by which a page may be late, outages apart, and again for each further kill
TOLD_WITHIN = 120  # seconds
_MOST_RINGS = 3  # with the same words, in half a minute; each kill may cost one
_DRIFT = 0.05  # seconds by which two processes' made-up clocks may differ


@dataclass
class Verdict:
    lost: list[str] = field(default_factory=list)
    doubled: list[str] = field(default_factory=list)
    missed: list[str] = field(default_factory=list)  # the next page came early, or never
    unsent: list[str] = field(default_factory=list)
    untold: list[str] = field(default_factory=list)
    other: list[str] = field(default_factory=list)
    slow: list[str] = field(default_factory=list)  # which a busy machine can cause
    lateness: list[float] = field(default_factory=list)
    told_after: list[float] = field(default_factory=list)
    lasting: int = 0
    inputs: int = 0
    notices: int = 0
    pages: int = 0
    repeats: int = 0

    @property
    def awaited(self) -> list[str]:
        """What more time could put right."""
        return self.lost + self.unsent + [each for each in self.missed if "never" in each]

    @property
    def wrongs(self) -> list[str]:
        return self.lost + self.doubled + self.missed + self.unsent + self.untold + self.other


def judge(entries: list[Entry], boxes: list[Box], history: History) -> Verdict:
    court = _Court(entries, history)
    for box in boxes:
        court.hear(box)
    court.verdict.lasting = len(history.lasting)
    for fault in history.lasting:
        if (seconds := told_after(entries, fault)) is None:
            court.verdict.untold.append(f"Nobody was told in time: {fault.name}")
        else:
            court.verdict.told_after.append(seconds)
    court.verdict.other += _rung_over_and_over(entries)
    court.verdict.other += history.complaints + [entry.text for entry in entries if entry.kind == "breach"]
    court.verdict.slow += [f"A stop took {seconds:.1f} s" for seconds in history.stops if seconds > 5]
    return court.verdict


def told_after(entries: list[Entry], fault: Lasting) -> float | None:
    """The seconds until a text, call or post that arrived named the trouble. None if none did in time.

    It is 0 if somebody had been told already, and had not since been told that it was over.
    """
    knowing: set[str] = set()
    for entry in entries:
        if entry.kind in ("text", "call", "post") and not (entry.by or entry.lost):
            seconds = entry.at.timestamp() - fault.began
            if seconds > 0 and knowing:
                break
            if fault.begins.casefold() in entry.text.casefold():
                if seconds > 0:
                    return seconds if seconds <= TOLD_WITHIN else None
                knowing.add(entry.address)
            elif fault.ends.casefold() in entry.text.casefold():
                knowing.discard(entry.address)
    return 0 if knowing else None


def _rung_over_and_over(entries: list[Entry]) -> list[str]:
    rings: dict[tuple[str, str], list[float]] = defaultdict(list)
    for call in (entry for entry in entries if entry.kind == "call"):
        rings[call.address, call.text].append(call.at.timestamp())
    return [
        f"{phone} was rung {len(times)} times with the same words"
        for (phone, _), times in rings.items()
        if any(last - first < 30 for first, last in zip(times, times[_MOST_RINGS:], strict=False))
    ]


class _Court:
    def __init__(self, entries: list[Entry], history: History) -> None:
        self.verdict, self._history = Verdict(), history
        self._to: dict[str, list[Entry]] = defaultdict(list)
        self._from: dict[str, list[Entry]] = defaultdict(list)
        self._given_back: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            if entry.lost and not entry.by:
                self._given_back[entry.address].append(entry)
            elif entry.kind in ("text", "call", "mail", "post", "command"):
                (self._from if entry.by else self._to)[entry.address].append(entry)

    def hear(self, box: Box) -> None:
        self._input(box, box.chief, f"PAGING Box {box.number}", "the request")
        for ladder in box.ladders:
            self._answers(box, ladder)
            self._units(box, ladder)
            for asked, following in pairwise(ladder):
                self._deadline(box, ladder, asked, following)
        self._notices(box)

    def _got(self, address: str, pattern: str) -> list[Entry]:
        """A text that failed may have come as a call."""
        spoken = "|".join(
            "^" * each.startswith("^") + speakable(each.removeprefix(r"\b").removeprefix("^"))
            for each in pattern.split("|")
        )
        return [
            each
            for each in self._to[address]
            if re.search(spoken if each.kind == "call" else pattern, each.text)
        ]

    def _said(self, phone: str, word: str) -> list[Entry]:
        return [entry for entry in self._from[phone] if entry.text.startswith(word)]

    def _pages(self, phone: str) -> list[Entry]:
        return self._got(phone, "MUTUAL AID")

    def _input(self, box: Box, phone: str, effect: str, what: str) -> None:
        self.verdict.inputs += 1
        given_back = (each for each in self._given_back[phone] if re.search(effect, each.text))
        if not (self._got(phone, effect) or (what == "an ACK" and any(given_back))):
            self.verdict.lost.append(f"{box.number}: {what} from {phone} had no effect")

    def _answers(self, box: Box, ladder: list[str]) -> None:
        """Also texts whose webhooks failed: the bot must find those at Twilio."""
        for phone in ladder:
            if self._said(phone, "NO"):
                self._input(box, phone, "Got your no", "a no")
            if any(not yes.lost for yes in self._said(phone, "YES")):
                self._input(box, phone, "^ORDERS|filled by another agency", "a yes")
            texts = [page.text for page in self._pages(phone) if page.kind == "text"]
            self.verdict.pages += bool(texts)
            self.verdict.repeats += len(texts[1:])
            if len({re.search(r"YES (\d+)", text)[1] for text in texts}) > 1:
                self.verdict.other.append(f"{box.number}: {phone} was paged under two codes")

    def _units(self, box: Box, ladder: list[str]) -> None:
        ordered = [phone for phone in ladder if self._got(phone, "^ORDERS")]
        if len(ordered) > 1:
            self.verdict.doubled.append(f"{box.number}: {' and '.join(ordered)} have the same orders")
        if not ordered:
            self.verdict.unsent.append(f"{box.number}: nobody on the ladder of {ladder[0]} has orders")
        for phone in ladder:
            if phone in ordered and not self._said(phone, "YES"):
                self.verdict.other.append(f"{box.number}: {phone} has orders and never said yes")
            if phone not in ordered and self._pages(phone) and not self._said(phone, "NO"):
                self._notice(box, phone, "DO NOT RESPOND")

    def _deadline(self, box: Box, ladder: list[str], asked: str, following: str) -> None:
        if not (pages := self._pages(asked)):
            return
        due, name = pages[0].at.timestamp() + WAIT, f"{box.number}: the page to {following}"
        if not (then := self._pages(following)):
            if not any(self._got(phone, "^ORDERS") for phone in ladder):
                self.verdict.missed.append(f"{name} never came")
            return
        came, noes = then[0].at.timestamp(), self._said(asked, "NO")
        taken = [each.at.timestamp() + WAIT for each in self._given_back[asked]]  # its receipt may be late
        if came < min(
            min([due, *taken]) - _DRIFT, self._history.first_step, *(no.at.timestamp() for no in noes)
        ):
            self.verdict.missed.append(f"{name} came {due - came:.2f} s early")
        if not noes and not self._history.was_queued(due - WAIT):
            self.verdict.lateness.append(late := self._clear_time(due, came))
            kills = sum(due - WAIT - TAKEOVER < kill < came for kill in self._history.kills)
            if late > TAKEOVER * max(kills, 1):
                self.verdict.slow.append(f"{name} came {late:.1f} s late")

    def _clear_time(self, start: float, end: float) -> float:
        """The seconds between them in which some server, the database and Twilio were all up."""
        clear = 0.0
        for down, up in sorted(self._history.outages):
            clear += max(min(down, end) - start, 0)
            start = max(start, up)
        return clear + max(end - start, 0)

    def _notices(self, box: Box) -> None:
        activated, filled = (rf"\b{tag} Box {box.number}" for tag in ("NOTICE", "FILLED"))
        for office in (*box.offices, *box.texted_once):
            self._notice(box, office, activated)
        for address in (box.chief, box.coordinator, *box.offices):
            self._notice(box, address, filled)
        self._notice(box, box.coordinator, activated)
        for text in [each for each in self._got(box.coordinator, activated) if each.kind == "text"][:1]:
            code = re.search(rf"(?s){activated}.*?ACK (\d+)", text.text)[1]
            if self._said(box.coordinator, f"ACK {code}"):
                self._input(box, box.coordinator, f"NOTED Box {box.number}", "an ACK")
        boards = {post.id for post in self._got(box.channel, f"^Box {box.number} ·")}
        self.verdict.notices += 1
        if not any(
            post.fields.get("thread_ts") in boards for post in self._got(box.channel, "Filled: 6 of 6")
        ):
            self.verdict.unsent.append(f"{box.number}: its Slack thread does not say that it filled")

    def _notice(self, box: Box, address: str, pattern: str) -> None:
        self.verdict.notices += 1
        if not self._got(address, pattern):
            self.verdict.unsent.append(f"{box.number}: {address} never got {pattern!r}")
