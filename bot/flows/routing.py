"""Decides which mission a text is about and what it asks of it. Where that is in doubt, it asks."""

from collections.abc import Iterable
from datetime import timedelta
from typing import assert_never

from bot.flows import commands, housekeeping
from bot.flows.effects import World
from bot.flows.hearing import Context, Heard, Instruction
from bot.flows.parties import may_direct
from bot.flows.requests import bare, find_cards, new_draft
from bot.flows.rungs import SAID_YES, UNANSWERED, Purpose, State
from bot.flows.state import Ask, Mission
from bot.flows.step import Outgoing, words
from bot.language.utterances import Answer, Noise, Order, Remark, Request, Reserved, Unclear
from bot.plans import Field

LAPSED_LATELY = timedelta(minutes=30)

Asked = tuple[Mission, Ask]


class Routing(Outgoing):
    """Ends with `instructions` for missions, and `messages` that concern none."""

    def __init__(self, heard: Heard, context: Context, world: World) -> None:
        super().__init__(world, heard.actor)
        self.heard, self.context, self.sender = heard, context, heard.actor
        self.instructions: list[Instruction] = []
        missions = [context.thread] if context.thread else context.missions
        self.directed = [m for m in missions if may_direct(self.sender, m, world)]
        self.missions = [m for m in missions if m in self.directed or self._is_involved(m)]
        drafts = (m for m in self.directed if m.is_draft and (m is context.thread or self._is_mine(m)))
        self.draft = next(drafts, None)
        self.open = _current(m for m in self.directed if m.is_open)

    def run(self) -> None:
        match said := self.heard.utterance:
            case Request():
                self._request(said)
            case Answer():
                self._coded(said) if said.code else self._bare(said)
            case Order():
                self._order(said)
            case Reserved():
                self._reserved(said)
            case Unclear() | Remark():
                self._free_text(isinstance(said, Remark))
            case Noise():
                pass
            case _:
                assert_never(said)

    @property
    def is_idle(self) -> bool:
        """Whether this could be one turn of an endless exchange with an auto-responder."""
        acted = any(not isinstance(each.command, commands.Note) for each in self.instructions)
        return not acted and not isinstance(self.heard.utterance, Order)

    def _request(self, request: Request) -> None:
        fields, draft = request.fields, self.draft
        is_whole = "box" in fields and bool(fields.keys() & {"incident", "location"})
        if about := self._amended_by(request):
            if mission := self._one_of(about, "amend"):
                self._instruct(mission, commands.Amend(request, self.heard.text))
        elif request.mission:
            self.reply(words("no_such_mission", about=request.mission))
        elif draft and request.drill and not draft.drill:
            self.reply(words("draft.in_the_way", draft=draft))
        elif draft and is_whole and self._is_mine(draft) and self._starts_afresh(draft, request):
            self._instruct(draft, commands.CallOff(quiet=True))
            self._start(request, replaces="" if draft.drill else draft.box)
        elif draft:
            self._instruct(draft, commands.Describe(request))
        elif not fields and not request.drill:
            self._go_with_no_draft()
        elif self.sender.chief_of:
            self._start(request)
        elif is_whole and self.heard.addressed:
            self.reply(words("not_a_chief", phone=housekeeping.number_to_call(self.world)))
        else:
            self._free_text(could_fill=False)

    def _amended_by(self, request: Request) -> list[Mission]:
        """The open missions whose details this could be, if it is not the start of a request."""
        fields = request.fields
        if request.mission:
            return _named(self.open, request.mission)
        if not fields.keys() - {"box"} or request.drill:
            return []
        if self.context.thread and fields.get("box", self.context.thread.box) == self.context.thread.box:
            return self.open
        if "incident" in fields or ("box" in fields and "location" in fields):
            return []
        if "box" in fields:
            same_as_draft = self.draft and bare(self.draft.box) == bare(fields["box"])
            return [] if same_as_draft else _named(self.open, fields["box"])
        if self.draft:
            return []
        lacking = [m for m in self.open if not any(m.fields.get(name) for name in fields)]
        # With a GO at its end, a piece that fills no gap is the second half of a new request.
        return lacking if request.go or len(lacking) == 1 else self.open

    def _starts_afresh(self, draft: Mission, request: Request) -> bool:
        if draft.drill and not request.drill:
            return draft.card is not None
        moved = bare(request.fields.get("location", "")) not in ("", bare(draft.fields.get("location", "")))
        return moved and "location" in draft.fields and bare(request.fields["box"]) != bare(draft.box) != ""

    def _go_with_no_draft(self) -> None:
        if mine := [mission for mission in self.open if self._is_mine(mission)]:
            self._instruct(mine[-1], commands.Status(repeat=True))
        else:
            self._expected("nothing_to_send")

    def _coded(self, answer: Answer) -> None:
        named = {(mission.id, ask): mission for mission, ask in self.context.coded}
        if len(named) > 1:  # the same code, once as a person and once as a center
            named = {key: m for key, m in named.items() if m.asks[key[1]].ended_at is None}
        if len(named) != 1:
            self.reply(words("no_such_code", code=answer.code))
            return
        ((_, ask), mission), *_ = named.items()
        self._instruct(mission, commands.Respond(ask, answer))

    def _bare(self, answer: Answer) -> None:
        """A wrong commitment is worse than a question: with no code, only one thing may be waiting."""
        verdict, pages = answer.verdict, self._unanswered_pages()
        notices, decisions = self._questions("acknowledgement"), self._questions("decision")
        if answer.every:
            for mission, ask in notices:
                self._instruct(mission, commands.Respond(ask.id, answer))
            self.reply(words("acknowledged_all", count=len(notices)))
            return
        if not self.heard.addressed and not self.sender.contacts:
            # Between dispatchers "no" is conversation, and a center is many people.
            if verdict in ("yes", "no") and any(ask.ended_at is None for _, ask in pages):
                self.reply(words("use_the_buttons"))
            return
        if verdict in ("yes", "no") and self.draft and not pages:
            self._answer_about_draft(self.draft, verdict == "yes")
            return
        meant, rivals = {
            "unable": (self._holdings() + pages, []),
            "ack": (notices or pages, []),
            "copy": (notices + [(m, ask) for m, ask in pages if ask.ended_at is None], []),
            "approve": (decisions, []),
            "deny": (decisions, []),
            "skip": ([], pages),
        }.get(
            verdict, (pages or (notices if verdict == "yes" else []), decisions + (notices if pages else []))
        )
        meant = list({(mission.id, ask.id): (mission, ask) for mission, ask in meant}.values())
        if len(meant) == 1 and not rivals and not (self.draft and verdict in ("yes", "no")):
            self._instruct(meant[0][0], commands.Respond(meant[0][1].id, answer))
        elif meant or rivals:
            codes = self.context.codes
            asked = [
                {"mission": m, "ask": ask, "code": codes.get((m.id, ask.id), "")} for m, ask in meant + rivals
            ]
            self.reply(words("which_code", asked=asked))
        elif verdict == "copy":
            self._note(quiet=True)
        else:
            self._note(quiet=True)
            self.reply(words("nothing_open"))

    def _answer_about_draft(self, draft: Mission, agreed: bool) -> None:
        if _was_asked_if_new(draft):
            self._order(Order("new" if agreed else "same"))
        else:
            self.reply(words("draft.say_go", draft=draft))

    def _unanswered_pages(self) -> list[Asked]:
        return [
            (mission, ask)
            for mission, ask in self._asked()
            if ask.purpose is Purpose.POSITION
            and (ask.ended_at is None or self.now - ask.ended_at <= LAPSED_LATELY)
            and (mission.id, ask.tag) not in self.context.unsent
            and any(
                rung.ask == ask.id
                and (rung.state is State.ASKING or (rung.state in UNANSWERED and not rung.by))
                for _, _, rung in mission.slots(ask)
            )
        ]

    def _holdings(self) -> list[Asked]:
        return [
            (mission, ask)
            for mission, ask in self._asked()
            if ask.purpose is Purpose.POSITION
            and mission.is_open
            and any(rung.state in SAID_YES and rung.ask == ask.id for _, _, rung in mission.slots(ask))
        ]

    def _questions(self, wants: str) -> list[Asked]:
        unsettled = {
            (mission.id, ask.ladders[0]): (mission, ask)
            for mission, ask in self._asked()
            if ask.purpose.wants == wants and not mission.ladders[ask.ladders[0]].verdict
        }
        return list(unsettled.values())

    def _asked(self) -> list[Asked]:
        return [(m, ask) for m in self.missions for ask in m.asks if ask.went_to(self.sender.keys)]

    def _order(self, order: Order) -> None:
        draft = (
            self.draft if not order.about or _named([self.draft] if self.draft else [], order.about) else None
        )
        if order.word == "menu":
            self._menu()
        elif order.word == "status":
            self._status(order, draft)
        elif order.word == "disregard":
            self._disregard(order, draft)
        elif not (draft and _was_asked_if_new(draft)):
            self._free_text(could_fill=False)
        elif order.word == "new":
            self._instruct(draft, commands.Describe(Request(go=True)))
        else:
            self._instruct(draft, commands.CallOff(quiet=True))
            for mission in [m for m in self.open if (m.box, m.drill) == (draft.box, draft.drill)][-1:]:
                self._instruct(mission, commands.Status(repeat=True))

    def _status(self, order: Order, draft: Mission | None) -> None:
        opened = _named([mission for mission in self.missions if mission.opened_at], order.about)
        missions = _current(mission for mission in opened if mission.is_open) or opened[-1:]
        if draft:
            self._instruct(draft, commands.Describe(Request()))
        if len(missions) == 1:
            self._instruct(missions[0], commands.Status())
        elif missions:
            self.reply(words("several_missions", missions=missions, word="status"))
        elif not draft:
            self.reply(words("no_such_mission", about=order.about))

    def _disregard(self, order: Order, draft: Mission | None) -> None:
        missions = (
            [draft] if draft else _current(_named([m for m in self.directed if m.is_open], order.about))
        )
        if not missions:
            is_paged = any(mission.is_open for mission in _named(self.missions, order.about))
            self.reply(words("not_yours") if is_paged else words("no_such_mission", about=order.about))
        elif mission := self._one_of(missions, "disregard"):
            self._instruct(mission, commands.CallOff())

    def _menu(self) -> None:
        cards = [card for agency in self.sender.chief_of for card in self.world.directory.cards_of(agency)]
        open_to_them = {
            "is_chief": bool(self.sender.chief_of),
            "cards": cards,
            "draft": self.draft,
            "directs": bool(self.open),
            "paged": bool(self._unanswered_pages()),
            "holds": bool(self._holdings()),
            "notices": bool(self._questions("acknowledgement")),
            "decisions": bool(self._questions("decision")),
        }
        self.reply(words("menu", **open_to_them))

    def _reserved(self, said: Reserved) -> None:
        by_text = self.sender.via.channel == "sms"
        if said.effect == "help":
            self._menu()
        elif not by_text:
            self._expected("expected")
        elif said.effect == "opt out":
            for mission in [*filter(None, [self.draft]), *self.open]:
                if mission.requester.id in self.sender.chief_of:
                    self._instruct(mission, commands.OptedOut(said.word))

    def _free_text(self, could_fill: bool) -> None:
        if self.draft and self.heard.addressed and not self._unanswered_pages():
            field = self._wanted_by(self.draft) if could_fill else None
            if field:
                self._instruct(
                    self.draft, commands.Describe(Request({field: " ".join(self.heard.text.split())}))
                )
            else:
                self._instruct(self.draft, commands.Note(self.heard.text, quiet=True))
                self.reply(words("draft.say_go", draft=self.draft))
        elif not self._note(quiet=not self.heard.addressed):
            self._expected("expected")

    def _wanted_by(self, draft: Mission) -> Field | None:
        """The field that unlabelled words must be, given what the read-back asked for."""
        if find_cards(self.world.directory, [draft.requester.id], self.heard.text):
            return "box"
        wanted = draft.blocked_by or (draft.missing if len(draft.missing) == 1 else [])
        return next((name for name in wanted if name != "box"), None)

    def _note(self, quiet: bool) -> bool:
        """Puts the text in the thread of the mission that the sender was last asked about, or is running."""
        if self.context.thread:
            if self.missions and not quiet:
                self._expected("expected")
            return True  # it is there already
        pages = [(mission, ask) for mission, ask in self._unanswered_pages() if ask.ended_at is None]
        on = [m for m, _ in pages or self._holdings()] or [m for m in self.missions if m.is_open]
        if on:
            page = pages[0][1].id if len(pages) == 1 and not quiet else None
            self._instruct(on[-1], commands.Note(self.heard.text, page, quiet))
        return bool(on)

    def _expected(self, template: str) -> None:
        if self.heard.addressed:
            self.reply(words(template, is_chief=bool(self.sender.chief_of)), insist=False)

    def _one_of(self, missions: list[Mission], word: str) -> Mission | None:
        if len(missions) > 1:
            self.reply(words("several_missions", missions=missions, word=word))
            return None
        return missions[0]

    def _start(self, request: Request, replaces: str = "") -> None:
        draft = new_draft(self.context.new_id, self.world, self.sender, request.drill)
        self.instructions.append(Instruction(draft, commands.Describe(request, replaces), is_new=True))

    def _instruct(self, mission: Mission, command: commands.Spoken) -> None:
        self.instructions.append(Instruction(mission, command))

    def _is_mine(self, mission: Mission) -> bool:
        return mission.chief.key in self.sender.keys

    def _is_involved(self, mission: Mission) -> bool:
        keys = self.sender.keys
        return bool(keys.intersection(mission.informed)) or any(ask.went_to(keys) for ask in mission.asks)


def _named(missions: list[Mission], about: str) -> list[Mission]:
    """Those with a mission or box number; all of them if none was given."""
    if not about:
        return missions
    return [m for m in missions if m.number == about] or [m for m in missions if bare(m.box) == bare(about)]


def _current(missions: Iterable[Mission]) -> list[Mission]:
    """An expired mission is meant only when there is no other."""
    everything = list(missions)
    return [mission for mission in everything if not mission.expired] or everything


def _was_asked_if_new(draft: Mission) -> bool:
    return draft.draft is not None and any(key.startswith("open ") for key in draft.draft.queried)
