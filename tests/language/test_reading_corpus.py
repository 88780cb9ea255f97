"""The grammar against the model-labelled corpus."""

import re
import tomllib
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import get_args

import pytest

from bot.drill.stage import SAMPLES
from bot.flows.commands import BY_WORD, read
from bot.language.arguments import Arguments
from bot.language.utterances import Answer, Noise, Remark, Request, Reserved, Unclear, Verdict
from bot.plans.deployment import BUILT_IN


def expected(label):
    details = {key: tuple(value) if isinstance(value, list) else value for key, value in label.items()}
    kind = details.pop("is", "request")
    if kind == "request":
        fields = {name: details.pop(name) for name in BUILT_IN if name in details}
        return Request(fields, **{"terse": False, **details})
    if "minutes" in details:
        details["span"] = timedelta(minutes=details.pop("minutes"))
    if kind in BY_WORD and "code" not in details:
        return BY_WORD[kind].takes(kind, **details)
    for shape, kinds in (
        (Answer, get_args(Verdict)),
        (Reserved, ("opt out", "opt in", "help")),
        (Noise, ("reaction", "auto-reply", "empty")),
    ):
        if kind in kinds:
            return shape(kind, **details)
    return {"unclear": Unclear, "remark": Remark}[kind](**details)


CORPUS = [
    (topic, text, expected(label))
    for path in sorted(Path(__file__).parent.glob("corpus_*.toml"))
    for topic, texts in tomllib.loads(path.read_text(encoding="utf-8")).items()
    for text, label in texts.items()
]


@pytest.mark.parametrize(
    ("text", "meaning"),
    [pytest.param(text, meaning, id=f"{topic}: {text[:50]}") for topic, text, meaning in CORPUS],
)
def test_a_text_is_read_as_labelled(text, meaning):
    assert read(text) == meaning


HARMLESS = ("status", "menu", "new", "same", "board", "who")


def effect(utterance):
    """What an utterance would do with no further question, if anything."""
    match utterance:
        case Answer(verdict="yes" | "no" | "unable" | "skip" | "approve" | "deny"):
            return utterance.verdict, utterance.code, utterance.letters, utterance.units
        case Arguments() if utterance.word not in HARMLESS:
            names = vars(utterance).keys() & {"text", "route", "reason"}
            typed = {name: getattr(utterance, name).casefold() for name in names}
            return replace(utterance, **typed)
        case Request() if utterance.go or utterance.terse:
            return utterance.go, utterance.terse, utterance.drill, utterance.fields
    return None


@pytest.mark.parametrize("retype", [str, str.upper, str.lower, str.title, "{}\n\nSent from my iPhone".format])
def test_nothing_is_wrongly_committed_or_declined(retype):
    wrong = [
        text
        for _, text, meaning in CORPUS
        if isinstance(found := read(retype(text)), Answer | Arguments)
        and effect(found) not in (None, effect(meaning))
    ]
    assert wrong == []


def test_nothing_is_wrongly_paged_or_redirected():
    assert [text for _, text, meaning in CORPUS if effect(read(text)) not in (None, effect(meaning))] == []


def test_the_corpus_is_large_enough_and_has_every_verdict_and_command():
    meanings = [meaning for _, _, meaning in CORPUS]
    assert len({text for _, text, _ in CORPUS}) >= 300
    assert {each.verdict for each in meanings if isinstance(each, Answer)} | {"offer"} == set(
        get_args(Verdict)
    )
    drilled = (
        read(text) for path in SAMPLES.glob("*/*.drill") for text in re.findall("> (.+)", path.read_text())
    )
    tried = {each.word for each in [*meanings, *drilled] if isinstance(each, Arguments)}
    worded = {word for word, row in BY_WORD.items() if row.forms}  # the rest are read elsewhere
    assert tried == worded, "Use each command in a shipped drill, or add it to corpus_commands.toml."
