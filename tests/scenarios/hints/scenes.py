"""Reads and plays the scenes beside this file. Each file's name opens with its region.

== a title                  starts a scene
NAME > text                 a text; {code} is NAME's latest code, and {code of OTHER} another's
#CHANNEL > text             typed in that channel's first thread, or outside any if it opens with @
wait 5 min
< page.prompt chase         templates whose hints must have been sent, and typed back, by now
"""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from bot.directory.model import Contact
from bot.drill.script import SECONDS
from bot.drill.standins.faults import Refuse
from tests.scenarios.hints.trying import HintedStage
from tests.scenarios.region import CHIEF, COORDINATOR, sample
from tests.stored.test_unreadable import damage

_SLACK_PACE = 4  # seconds in which the bot lets out every post
_OTHERS = {
    "florida": {"coordinator": COORDINATOR, "chief": CHIEF},
    "massachusetts": {"coordinator": "Region 3 Coordinator"},
}


def _awkward():
    """Florida with hard names, a second duty officer, and a chief of two departments with one box number."""
    card = next(card for card in sample().cards if card.box == "5-002")
    return sample(
        Contact("Orlando Captain", "OFD", ("duty officer",), mobile="+14075550125"),
        Contact(CHIEF, "SCFD", ("chief",), order=2, mobile="+14075550100"),
        replace(card, requester="SCFD", rows=card.rows[:1]),
        APK={"name": "St. Mary's F.D."},
        MFD={"name": "Lee Fire District No. 3"},
        OCO={"name": "29 Palms Volunteer Fire Department, Inc."},
        SCFD={"name": "Iona-McGregor Fire Protection & Rescue District"},
    )


@dataclass
class Scene:
    region: str
    title: str
    lines: list[str]

    def __str__(self):
        return f"{self.region}: {self.title}"

    @property
    def provokes(self):
        return {name for line in self.lines if line.startswith("< ") for name in line.split()[1:]}

    @property
    def shows_the_menu(self):
        return any(line.endswith("> MENU") for line in self.lines)

    @property
    def _is_in_slack(self):
        return any(line.startswith("#") for line in self.lines)

    def stage(self):
        slack = "http" if self._is_in_slack else "off"
        if self.region == "awkward":
            return HintedStage(_awkward(), slack=slack, others=_OTHERS["florida"], runcard_go_code=True)
        return HintedStage(plan=self.region, slack=slack, others=_OTHERS.get(self.region, {}))

    async def play(self, stage):
        for line in self.lines:
            if line.startswith("< "):
                assert set(line.split()[1:]) <= stage.tried, f"No such hint had been sent by: {line}"
            else:
                await _act(stage, line)
                await stage.wait(_SLACK_PACE * self._is_in_slack)


async def _act(stage, line):
    who, _, text = line.partition(" > ")
    if waited := re.fullmatch(r"wait (\d+) (\w+)", line):
        await stage.wait(int(waited[1]) * SECONDS[waited[2]])
    elif held := re.fullmatch(r"texts to (.+) are held up", line):
        stage.twilio.faults.add(Refuse(503), to=stage.cast.phone(held[1]))
    elif changed := re.fullmatch(r"restart under the (\w+) plan", line):
        stage.settings = stage.settings.model_copy(update={"runcard_plan": changed[1]})
        await stage.restart()
    elif line == "its record is damaged, and then mended":
        whole = await damage(stage)
        await stage.bot.upkeep.audit()
        await damage(stage, lambda _: whole)
        await stage.bot.upkeep.audit()
    elif who.startswith("#"):
        await stage.say(who, text, thread=None if text.startswith("@") else stage.posts(who)[0])
    else:
        await stage.text(who, re.sub(r"{code(?: of (.+))?}", lambda of: _code(stage, of[1] or who), text))


def _code(stage, who):
    return re.findall(r"(?:YES|ACK|APPROVE|GO) (\d{3,6})", "\n".join(stage.texts(who)))[-1]


def _read():
    for path in sorted(Path(__file__).parent.glob("*.scenes")):
        for scene in re.split(r"^== ", path.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]:
            title, *lines = (line for line in scene.splitlines() if line and not line.startswith("# "))
            yield Scene(path.stem.partition("-")[0], title, lines)


SCENES = list(_read())
