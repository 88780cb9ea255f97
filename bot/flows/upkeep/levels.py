"""LEVEL: the desk sets its level of activation, and each post on that level's chain must acknowledge."""

from datetime import timedelta
from typing import Any, Unpack

from bot.directory.model import Contact
from bot.flows.asking import ladder
from bot.flows.lookup import Incoming, OnlyTalk
from bot.flows.model import inputs
from bot.flows.model.effects import Priority, Words, World
from bot.flows.model.indexes import LEVEL
from bot.flows.model.people import Actor, Address, Party, first_in_order
from bot.flows.model.rungs import Ladder, Purpose
from bot.flows.model.state import Mission, Upkeep
from bot.flows.permissions import LEVEL_READER, runs_the_desk
from bot.flows.recipients import post_holders, post_ladder
from bot.flows.step import Forbidden, How, Refusal, Step, words
from bot.flows.upkeep.step import UpkeepStep, new_upkeep
from bot.language.arguments import Level

_LIFE = timedelta(hours=24)  # for which a late acknowledgement is taken


def obey(text: Incoming, args: Level) -> None:
    """Gives the state desk's level of activation, or sets it."""
    if not LEVEL_READER.is_held(text.sender, text.world):
        raise OnlyTalk(could_fill=True)
    world, desk = text.world, text.world.plan.desk
    fact = world.standing.get(text.now, LEVEL)
    old = fact.value["level"] if fact and fact.value else None
    new = args.level
    is_a_question = new is None and args.agrees is None
    if not (is_a_question or runs_the_desk(text.sender, world.plan)):
        raise Forbidden("level.not_yours", roles=desk.run_by)
    if new is not None and new not in desk.levels:
        raise Refusal("level.no_such", typed=new, levels=desk.levels)
    if is_a_question or new == old:
        owed = [q.facts["post"] for e in text.context.upkeep for q in e.ladders if not q.verdict]
        by = fact.who if fact else ""
        text.reply(words("level.standing", **_facts(world, old), by=by, owed=owed, same=not is_a_question))
        return
    for job in text.context.upkeep:
        text.instruct(job, inputs.CallOff())
    text.establish((LEVEL,), None if new is None else {"level": new})
    what = Upkeep("level", LEVEL, _facts(world, new) | {"old": old, "by": text.sender.name})
    about, sender = Party(LEVEL, world.plan.state), text.sender.contacts[0]
    job = new_upkeep(text.context.new_id, what, world, sender, about, world.plan.timezone, desk.acknowledge)
    text.instruct(job, inputs.Begin(), is_new=True)


def _facts(world: World, number: int | None) -> dict[str, Any]:
    level = None if number is None else world.plan.desk.levels.get(number)
    return {"level": number, "called": level.title if level else "", "note": level.note if level else ""}


class Chain(UpkeepStep):
    """Unlike upkeep, this cannot wait for morning."""

    def __init__(self, mission: Mission, world: World, actor: Actor | None) -> None:
        super().__init__(mission, world, actor)
        self.is_daytime = True

    def send(self, to: Address, what: Words, **how: Unpack[How]) -> None:
        Step.send(self, to, what, **how | {"priority": Priority.NOTICE, "insist": False})

    def begin(self) -> None:
        mission, said = self.mission, words("level.notice", **self.about)
        mission.retire_at = self.now + _LIFE
        posts = self._posts(self.about["level"])
        mailed, vacant = [], []
        for role, area in posts:
            holders = post_holders(self.world, role, area)
            if any(person.key == mission.chief.key for person in holders):
                continue
            for person in holders:
                self.mail(person, said)
            if any(map(self.ways_to, holders)):
                parties = post_ladder(self, role, area)
                ladder.raise_ladder(
                    self, Purpose.NOTICE, parties, "errand.level", **self.about, post=parties[0].name
                )
            elif addressed := [p.name for p in holders if p.email and "email" in self.world.channels]:
                mailed += addressed
            else:
                vacant.append((role, area))
        for person in self._stood_down(posts):
            self.tell(person, said)
            self.mail(person, said)
        asked = [question.facts["post"] for question in mission.ladders]
        gaps = {role: [area for each, area in vacant if each == role and area] for role, _ in vacant}
        self.reply(words("level.set", **self.about, asked=asked, mailed=mailed, vacant=gaps))

    def _posts(self, number: int | None) -> list[tuple[str, str]]:
        plan = self.world.plan
        level = None if number is None else plan.desk.levels.get(number)
        return [
            (role, area)
            for role in (level.chain if level else ())
            for area in (("",) if plan.is_state_office(role) else plan.area_names(plan.roles[role]))
        ]

    def _stood_down(self, posts: list[tuple[str, str]]) -> list[Contact]:
        """Those on the last level's chain who are not on this one's."""
        left = (post for post in self._posts(self.about["old"]) if post not in posts)
        people = {p.key: p for post in left for p in first_in_order(post_holders(self.world, *post))}
        return [person for key, person in people.items() if key != self.mission.chief.key]

    def answered(self, question: Ladder) -> None:
        self.reply(words("level.thanks", **self.about))

    def review(self) -> None:
        mission = self.mission
        owed = [question for question in mission.ladders if not question.verdict]
        if silent := [q.facts["post"] for q in owed if q.exhausted_at and self.is_news(q, "silent")]:
            self.tell(mission.chief, words("level.unanswered", **self.about, silent=silent))
        if not owed:
            mission.retired = True
            if mission.ladders:
                self.tell(mission.chief, words("level.complete", **self.about))
