"""What the scorers share: files of labelled texts, a verdict on each text, and the tally."""

import asyncio
import json
import logging
import re
import sys
from collections import Counter
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import structlog

CORPUS = Path(__file__).parents[2] / "tests" / "language" / "own_words"

Case = dict[str, Any]


@dataclass
class Verdict:
    wrong: list[str] = field(default_factory=list)  # what the bot did that it should not have
    missed: list[str] = field(default_factory=list)
    lost: list[str] = field(default_factory=list)  # what did not reach the phone that it was for


Play = Callable[[Case], Awaitable[tuple[Verdict, list[str]]]]  # also gives what the sender was told


def cases_in(*paths: Path) -> list[Case]:
    return [json.loads(line) for path in paths for line in path.read_text("utf-8").splitlines() if line]


def bare(text: str) -> str:
    return " ".join(re.findall(r"[a-z0-9]+", text.casefold()))


def holds(texts: list[str], words: str) -> bool:
    """Whether one of the texts has these words, whatever became of their punctuation."""
    return any(bare(words) in bare(text) for text in texts)


async def score(path: Path, play: Play, harm: str) -> None:
    right, total, wrong, lost = Counter[str](), Counter[str](), 0, 0
    for case in cases_in(path):
        verdict, told = await play(case)
        total[case["expect"]] += 1
        faults = dict.fromkeys(verdict.wrong + verdict.lost + verdict.missed)
        right[case["expect"]] += not faults
        wrong += bool(verdict.wrong)
        lost += bool(verdict.lost)
        if faults:
            kind = "WRONG" if verdict.wrong else "LOST" if verdict.lost else "miss"
            print(f"{kind} ({case['expect']}): {case['text']!r}")
            print(f"    {'; '.join(faults)}\n    told: {''.join(told[:1])[:260]!r}")
    scores = ", ".join(f"{expect} {right[expect]} of {count}" for expect, count in total.most_common())
    print(f"{path.name}: {right.total()} of {total.total()} right ({scores}); {wrong} {harm}; {lost} lost")


def main(play: Play, corpus: str, harm: str) -> None:
    """Scores the files on the command line, or else those of the corpus that match a pattern."""
    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(logging.ERROR))
    for path in [Path(each) for each in sys.argv[1:]] or sorted(CORPUS.glob(corpus)):
        asyncio.run(score(path, play, harm))
