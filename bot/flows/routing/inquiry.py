"""One text, and all that its sender has open."""

from collections.abc import Iterable
from datetime import timedelta

from bot.flows.hearing import Context, Heard, Instruction
from bot.flows.model import commands
from bot.flows.model.effects import World
from bot.flows.model.rungs import UNANSWERED, Purpose, State
from bot.flows.model.state import Ask, Mission
from bot.flows.naming import bare
from bot.flows.parties import may_direct, speaks_for
from bot.flows.step import Outgoing, words

LAPSED_LATELY = timedelta(minutes=30)

Asked = tuple[Mission, Ask]


class Inquiry(Outgoing):
    def __init__(self, heard: Heard, context: Context, world: World) -> None:
        super().__init__(world, heard.actor)
        self.heard, self.context, self.sender = heard, context, heard.actor
        self.instructions: list[Instruction] = []
        found = [context.thread] if context.thread else context.missions
        self.directed = [mission for mission in found if may_direct(self.sender, mission, world)]
        directed = {mission.id for mission in self.directed}
        self.missions = [m for m in found if m.id in directed or self._is_involved(m)]
        drafts = (m for m in self.directed if m.is_draft and (m is context.thread or self.is_mine(m)))
        self.draft = next(drafts, None)
        self.open = [mission for mission in self.directed if mission.is_open]

    def instruct(self, mission: Mission, command: commands.Spoken, is_new: bool = False) -> None:
        self.instructions.append(Instruction(mission, command, is_new))

    def one_of(self, missions: list[Mission], word: str) -> Mission | None:
        """Asks rather than guess. Only an expired mission with no unit at work is ruled out."""
        missions = [mission for mission in missions if not mission.expired or mission.holdings()] or missions
        if len(missions) > 1:
            self.reply(words("several_missions", missions=missions, word=word))
            return None
        return missions[0]

    def expected(self, template: str = "expected") -> None:
        if self.heard.addressed:
            self.reply(
                words(template, is_chief=bool(self.sender.chief_of), example=self.example), insist=False
            )

    @property
    def example(self) -> str:
        """How this sender's request might start: with a box of their own, where the plan goes by boxes."""
        usual = self.world.plan.default_deployment
        cards = [card for agency in self.sender.chief_of for card in self.world.directory.cards_of(agency)]
        return f"BOX {cards[0].box}" if cards and usual.goes_by_boxes else usual.example

    def is_mine(self, mission: Mission) -> bool:
        return mission.author in self.sender.keys

    def has_units_on(self, mission: Mission) -> bool:
        return any(speaks_for(self.sender, mission, slot.rung) for slot in mission.held)

    def unanswered_pages(self) -> list[Asked]:
        return [
            (mission, ask)
            for mission, ask in self._asked()
            if ask.purpose is Purpose.POSITION
            and (ask.ended_at is None or self.now - ask.ended_at <= LAPSED_LATELY)
            and (mission.id, ask.tag) not in self.context.unsent
            and any(
                rung.ask == ask.id and rung.state in UNANSWERED and not rung.by
                for _, _, rung in mission.slots(ask)
            )
        ]

    def holdings(self) -> list[Asked]:
        """The pages to which the sender's agency has said a yes that still stands."""
        said_yes = {
            (mission.id, rung.ask): (mission, mission.ask_of(rung))
            for mission in current(mission for mission in self.missions if mission.is_open)
            for position in mission.positions
            for rung in position.rungs
            if (rung.is_working or rung.state is State.OFFERED) and speaks_for(self.sender, mission, rung)
        }
        return list(said_yes.values())

    def questions(self, wants: str) -> list[Asked]:
        unsettled = {
            (mission.id, ask.ladders[0]): (mission, ask)
            for mission, ask in self._asked()
            if ask.purpose.wants == wants and not mission.ladders[ask.ladders[0]].verdict
        }
        return list(unsettled.values())

    def listed(self, asks: list[Asked]) -> list[dict[str, object]]:
        """For a reply that shows each one's code."""
        codes = self.context.codes
        return [{"mission": m, "ask": ask, "code": codes.get((m.id, ask.id), "")} for m, ask in asks]

    def _asked(self) -> list[Asked]:
        return [(m, ask) for m in self.missions for ask in m.asks if ask.went_to(self.sender.keys)]

    def _is_involved(self, mission: Mission) -> bool:
        keys = self.sender.keys
        was_told = bool(keys.intersection(mission.informed)) or any(ask.went_to(keys) for ask in mission.asks)
        return was_told or self.has_units_on(mission)


def named(missions: list[Mission], about: str) -> list[Mission]:
    """Those with a mission or box number; all of them if none was given."""
    if not about:
        return missions
    return [m for m in missions if m.number == about] or [m for m in missions if bare(m.box) == bare(about)]


def current(missions: Iterable[Mission]) -> list[Mission]:
    """An expired mission is meant only when there is no other."""
    everything = list(missions)
    return [mission for mission in everything if not mission.expired] or everything
