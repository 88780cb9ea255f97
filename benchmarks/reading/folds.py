"""Cross-validates the answers model: each text is read by a model that was fitted without it.

python -m benchmarks.reading.folds

The phrase lists have seen these texts, so this is for setting the thresholds in bot/language/hearing.py, and
is no measure of the reader.
"""

from collections import Counter
from collections.abc import Iterator

from benchmarks.reading import train
from bot.language import hearing
from bot.language.leanings import Model
from bot.language.replies import Reply
from bot.language.tidying import tidy

_FOLDS = 5


def held_out() -> Iterator[tuple[str, str, Model]]:
    """Each text, its meaning, and a model that has not seen it."""
    texts, examples = [text for text, _ in train.labelled("answers")], list(train.answer_examples())
    for fold in range(_FOLDS):
        model = train.fit([each for at, each in enumerate(examples) if at % _FOLDS != fold])
        for text, (_, meaning) in list(zip(texts, examples, strict=True))[fold::_FOLDS]:
            yield text, meaning, model


if __name__ == "__main__":
    counts = Counter[tuple[str, str]]()
    for text, meaning, model in held_out():
        tokens = Reply(tidy(text)).tokens_for(train.TENDER)
        taken = hearing.weigh(tokens, train.TENDER, model) or "none"
        counts[meaning, taken] += 1
        if (taken == "yes" and meaning in ("no", "none", "wait")) or (meaning, taken) == ("yes", "no"):
            print(f"{meaning} taken as {taken}: {text}")
        elif (meaning, taken) == ("offer", "yes"):  # the flows make an offer of another kind of unit
            print(f"offer left to the flows: {text}")
    for (meaning, taken), count in sorted(counts.items()):
        print(f"{meaning:6} {taken:11} {count}")
