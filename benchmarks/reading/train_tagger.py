"""Trains the tagger of requests, and writes it into the package.

python -m benchmarks.reading.train_tagger

It learns from the marked texts in lessons/requests, and from the labelled ones there and in
tests/language/own_words. Those give only the least that a page must hold, so a first model, of the marked
texts alone, marks the rest.
"""

import random
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pycrfsuite

from benchmarks.reading.scoring import CORPUS, Case, cases_in
from bot.language import tagger
from bot.language.intent import Intents
from bot.language.passages import Passage
from bot.language.tagger import OPENS, OTHER
from bot.language.tidying import tidy
from bot.language.utterances import Known
from bot.language.wanted import find_wanted
from bot.plans import load_plan

LESSONS = Path(__file__).with_name("lessons") / "requests"
VARIANTS = 5  # of each text
SETTINGS = {"c1": 1.2, "c2": 0.4, "max_iterations": 110, "feature.minfreq": 7}

Marked = list[tuple[str, str]]  # a text in pieces, each with its role
Example = tuple[list[list[str]], list[str]]

_MARK = re.compile(r"\[(?P<location>.*?)\]|<(?P<incident>.*?)>|\{(?P<lead>.*?)\|(?P<staging>.*?)\}", re.S)


def parse(line: str) -> Marked:
    line, pieces, at = line.replace("\\n", "\n"), [], 0
    for found in _MARK.finditer(line):
        pieces.append((line[at : found.start()], OTHER))
        if found["lead"]:
            pieces += [(found["lead"], "lead"), (" ", OTHER)]
        assert found.lastgroup
        pieces.append((found[found.lastgroup], found.lastgroup))
        at = found.end()
    return [*pieces, (line[at:], OTHER)]


def lessons() -> list[Marked]:
    lines = [line for path in sorted(LESSONS.glob("*.txt")) for line in path.read_text("utf-8").splitlines()]
    return [parse(line) for line in lines if line and not line.startswith("#")]


class Teacher:
    def __init__(self) -> None:
        self.known = Known(load_plan("florida").resource_names, ("5-001", "5-002"))
        self.random = random.Random(12)

    def train(self, texts: list[Marked], variants: int, model: Path) -> None:
        trainer = pycrfsuite.Trainer(params=SETTINGS, verbose=False)
        pools: dict[str, list[str]] = {}
        for words, role in (piece for text in texts for piece in text):
            pools.setdefault(role, []).append(words)
        pools["staging"] += pools["location"][::6]
        for text in texts:
            trainer.append(*self._example(text, knows_what=True))
            for _ in range(variants):
                trainer.append(*self._example(self._varied(text, pools), self.random.random() < 0.85))
        trainer.train(str(model))

    def completed(self, case: Case, model: pycrfsuite.Tagger) -> Marked | None:
        """A labelled text, marked by its labels and, where they are silent, by a model."""
        text = self._as_read(tidy(case["text"]), knows_what=True)
        words = tagger.words_in(text)
        roles = [tag.removeprefix(OPENS) for tag in model.tag(tagger.features(text, words))]
        labelled: set[int] = set()
        for role, label in [*(("location", each) for each in case["place"]), ("staging", case["staging"])]:
            start = text.typed.casefold().find(tidy(label).casefold()) if label else None
            if start == -1:
                return None
            for at, word in enumerate(words):
                if start is not None and start <= word.start < start + len(label):
                    roles[at] = role
                    labelled.add(at)
        _mark_the_lead(roles, words)
        pieces, end = [], 0
        for role, run in _runs(roles):
            is_a_lead = role == "lead" and case["staging"]
            if role == "incident" or is_a_lead or labelled.intersection(run):
                start = words[run[0]].start
                pieces += [(text.typed[end:start], OTHER), (text.typed[start : words[run[-1]].end], role)]
                end = words[run[-1]].end
        return [*pieces, (text.typed[end:], OTHER)]

    def _as_read(self, typed: str, knows_what: bool) -> Passage:
        text = Passage.of(typed)
        return text.without(*find_wanted(text, self.known, Intents(text)).taken) if knows_what else text

    def _example(self, pieces: Marked, knows_what: bool) -> Example:
        text = self._as_read("".join(words for words, _ in pieces), knows_what)
        by_letter = [role for words, role in pieces for _ in words]
        words = tagger.words_in(text)
        roles = [OTHER if word.plain == tagger.TAKEN else by_letter[word.start] for word in words]
        tags = [
            role if role in (OTHER, last) else OPENS + role
            for last, role in zip([OTHER, *roles], roles, strict=False)
        ]
        return tagger.features(text, words), tags

    def _varied(self, pieces: Marked, pools: dict[str, list[str]]) -> Marked:
        """With other places, other capitals, less punctuation and slips of the thumb."""
        chance = self.random.random
        case = self.random.choice([str, str, str, str.lower, str.lower, str.upper])
        is_unpointed, varied, before = chance() < 0.3, [], ""
        for typed, role in pieces:
            words = typed
            if role != OTHER and chance() < 0.6:
                other = self.random.choice(pools[role])
                words = other if role == "lead" or _fits(before, typed, other) else typed
            if is_unpointed:
                words = re.sub(r"[.,;:!?](?!\w)", "", words)
            elif role == OTHER and chance() < 0.2:
                words = re.sub(r"[.,] ", self.random.choice([", ", ". ", "; ", "\n", " - "]), words)
            words = re.sub(r"[A-Za-z]{4,}", self._slipped, words)
            varied.append((case(words), role))
            before = typed
        return varied

    def _slipped(self, word: re.Match[str]) -> str:
        """A word that the model has never seen teaches it to go by the neighbours."""
        if self.random.random() > 0.05:
            return word[0]
        at = self.random.randrange(1, len(word[0]))
        return word[0][:at] + self.random.choice(["", *"aeinrst"]) + word[0][at + 1 :]


def _fits(before: str, words: str, other: str) -> bool:
    """Whether one place can stand for another: "at | behind the school" cannot be said."""
    is_led = re.compile(r"(?i)(?:behind|in|on|off|out|at|by|along|near|across|between|up|down|over|just) ")
    return not re.search(r"\w $", before) or bool(is_led.match(words)) == bool(is_led.match(other))


def _mark_the_lead(roles: list[str], words: list[tagger.Word]) -> None:
    """The last words before staging lead to it, even where the first model saw none."""
    start = roles.index("staging") if "staging" in roles else 0
    for at in range(start - 1, max(-1, start - 4), -1):
        if roles[at] != OTHER or not words[at].plain.isalpha():
            break
        roles[at] = "staging" if (at, words[at].plain) == (start - 1, "the") else "lead"


def _runs(roles: list[str]) -> Iterator[tuple[str, range]]:
    start = 0
    for at, role in enumerate(roles, 1):
        if at == len(roles) or roles[at] != role:
            yield role, range(start, at)
            start = at


def main() -> None:
    teacher, texts, first = Teacher(), lessons(), pycrfsuite.Tagger()
    labelled = cases_in(*sorted(CORPUS.glob("requests-*.jsonl")), *sorted(LESSONS.glob("*.jsonl")))
    cases = {case["text"]: case for case in labelled if case["place"]}.values()
    with tempfile.TemporaryDirectory() as folder:
        teacher.train(texts, 1, Path(folder, "first"))
        first.open(str(Path(folder, "first")))
        texts += filter(None, (teacher.completed(case, first) for case in cases))
    teacher.train(texts, VARIANTS, tagger.MODEL)
    print(f"{tagger.MODEL.name}: {len(texts)} texts, {tagger.MODEL.stat().st_size // 1024} kB")


if __name__ == "__main__":
    main()
