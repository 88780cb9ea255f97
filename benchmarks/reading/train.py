"""Fits the three small models in bot/language/weights. The same texts always give the same weights.

python -m benchmarks.reading.train

Run it after any change to the phrase lists or to the texts. It learns from benchmarks/reading/lessons and
from the corpus in tests/language/own_words, all model-written and model-labelled.
"""

import math
import random
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.reading.scoring import CORPUS, cases_in
from bot.language import hearing, leanings, reports, second_look, stances
from bot.language.leanings import Model
from bot.language.replies import Reply
from bot.language.tidying import fold, tidy
from bot.language.tokens import arrival_in

LESSONS = Path(__file__).parent / "lessons"
WEIGHTS = Path(leanings.__file__).parent / "weights"
TENDER = hearing.Page("Apopka Fire Dept", ["482"], lambda name: name.upper().startswith(("T", "W")))

Example = tuple[list[str], str]  # a text's clues, and its meaning

_PASSES, _RATE, _SHRINK = 25, 0.1, 0.005
_FEWEST = 2  # texts in which a clue must be seen


def labelled(name: str) -> Iterator[tuple[str, str]]:
    meaning = ""
    for path in sorted(LESSONS.glob(f"{name}*.txt")):
        for line in path.read_text("utf-8").splitlines()[1:]:
            if line.startswith("["):
                meaning = line.strip("[]")
            else:
                yield line, meaning
    for case in cases_in(*sorted(CORPUS.glob(f"{name}-*.jsonl"))):
        yield case["text"], "relay" if case["expect"] in ("staging", "channel") else case["expect"]


def answer_examples() -> Iterator[Example]:
    for text, meaning in labelled("answers"):
        tokens = Reply(tidy(text)).tokens_for(TENDER)
        # How late is too late depends on the distance, which the flows know and the reader does not.
        is_only_late = stances.weigh(tokens) == "yes" and (arrival_in(tokens)[0] or 0) >= 60
        yield hearing.clues(tokens, TENDER), "yes" if is_only_late else meaning


def field_examples() -> Iterator[Example]:
    for text, meaning in labelled("field"):
        yield reports.clues(text, TENDER.agency, "Heritage Park"), meaning


def asking_examples() -> Iterator[Example]:
    files = [*CORPUS.glob("requests-*.jsonl"), CORPUS / "wanted.jsonl", *LESSONS.glob("requests/*.jsonl")]
    cases = [(case["text"], case["expect"]) for case in cases_in(*sorted(files))]
    for text, meaning in dict.fromkeys([*labelled("askings"), *cases]):
        if meaning in ("page", "nobody"):
            yield second_look.clues(fold(tidy(text))), meaning


def fit(examples: list[Example]) -> Model:
    """Logistic regression by AdaGrad.

    Each text is also shown without the rules' findings, or the model would learn only to echo them.
    """
    seen = Counter(clue for clues, _ in examples for clue in clues)
    meanings = sorted({meaning for _, meaning in examples})
    weights = {clue: [0.0] * len(meanings) for clue in sorted(seen) if seen[clue] >= _FEWEST}
    spent = {clue: [0.1] * len(meanings) for clue in weights}
    unaided = [([c for c in clues if not c.startswith("found ")], meaning) for clues, meaning in examples]
    lessons, model, order = examples + unaided, Model(meanings, weights), random.Random(1)
    for _ in range(_PASSES):
        order.shuffle(lessons)
        for clues, meaning in lessons:
            kept = [clue for clue in clues if clue in weights and order.random() > 0.2]
            errors = [chance - (each == meaning) for each, chance in model.chances(kept).items()]
            for clue in kept:
                row, sums = weights[clue], spent[clue]
                for at, error in enumerate(errors):
                    slope = error + _SHRINK * row[at]
                    sums[at] += slope * slope
                    row[at] -= _RATE * slope / math.sqrt(sums[at])
    return model


def write(name: str, model: Model) -> None:
    rows = [[clue, *(f"{weight:.2f}" for weight in row)] for clue, row in model.weights.items()]
    lines = ("\t".join(row) + "\n" for row in [["clue", *model.meanings], *rows])
    (WEIGHTS / f"{name}.tsv").write_text("".join(lines), "utf-8")
    print(f"{name}: {len(rows)} clues")


if __name__ == "__main__":
    write("answers", fit(list(answer_examples())))
    write("field", fit(list(field_examples())))
    write("askings", fit(list(asking_examples())))
