"""One turn of a call to the bot's number, in one transaction. Keys and words are taken as texts are."""

from dataclasses import dataclass, replace
from typing import assert_never
from zlib import crc32

from bot.channels.twilio_calls import Script, Spot
from bot.engine import intake, lateness, reply_limits
from bot.engine.wording import Wording
from bot.engine.work import Work
from bot.flows.calling import hints, menus, moves
from bot.flows.calling.menus import Menu
from bot.flows.commands import understand
from bot.flows.lookup import Received
from bot.flows.model.effects import Message, Priority, Words
from bot.flows.model.inputs import Emergency, Note, Respond
from bot.flows.model.people import CALLER, Address, identify
from bot.flows.model.state import Mission
from bot.flows.opening.blank import blank_for
from bot.flows.opening.secrecy import veil_for
from bot.flows.routing import Routing, unread
from bot.flows.step import words
from bot.language import dictation
from bot.language.privacy import redact
from bot.language.utterances import Answer, Request
from store import senders

_MOST_FAILURES = 2
_MOST_TURNS = 40  # after which a person had better help, or it is a machine
_LONGEST_SPEECH = 1000  # characters, about the minute for which Twilio listens
_JOINED = ("completed", "answered")


@dataclass(frozen=True)
class Turn:
    call: str  # its sid
    sender: str
    spot: Spot
    public_url: str
    needs_go_code: bool = False
    keys: str = ""
    speech: str = ""  # as recognised, or transcribed from a message
    confidence: float | None = None
    dialled: str = ""  # how the call to dispatch ended
    recording: str = ""  # its address
    is_over: bool = False  # the caller has hung up

    @property
    def id(self) -> str:
        heard = crc32(f"{self.keys} {self.speech} {self.dialled} {self.recording}".encode(errors="replace"))
        return f"twilio:{self.call}:{self.spot.turn}:{self.spot.stage}:{heard}"

    @property
    def via(self) -> Address:
        return Address(CALLER, self.sender)

    @property
    def text(self) -> str:
        return self.speech or self.recording or (f"the keys {self.keys} on a call" if self.keys else "a call")

    @property
    def is_joined(self) -> bool:
        return self.spot.stage == "dial" and self.dialled in _JOINED

    def redacted(self) -> "Turn":
        return replace(self, speech=redact(self.speech[:_LONGEST_SPEECH]))


async def take(work: Work, turn: Turn) -> str:
    """Returns the TwiML. A webhook that comes again gets the same, and does nothing."""
    if not await senders.note_input(work.tx, turn.id, work.now):
        return await senders.spoken(work.tx, turn.id)
    twiml = await _Call(work, turn).run()
    await senders.keep_spoken(work.tx, turn.id, twiml)
    return twiml


class _Call:
    def __init__(self, work: Work, turn: Turn) -> None:
        self.work, self.turn, self.spot = work, turn, turn.spot
        self.actor = identify(work.world.directory, turn.sender, turn.via)
        self.script = Script(turn.public_url)
        self.is_read_back = False  # in this turn

    async def run(self) -> str:
        await self._look()
        if self.spot.stage == "dial":
            return await self._after_dialling()
        if self.spot.stage in ("record", "transcript"):
            return await self._take_message()
        if not self.actor.is_listed:
            self._say(words("call.stranger"))
            return await self._connect()
        if not self.spot.menu:
            return await self._greet()
        turn = self.turn
        if not (turn.keys or turn.speech):
            return self.script.end() if turn.is_over else await self._connect()
        is_endless = self.spot.turn > _MOST_TURNS and not intake.may_be_a_call_for_help(turn.speech)
        if is_endless or turn.keys == moves.DISPATCH or dictation.wants_a_person(turn.speech):
            return await self._connect()
        menu = next((each for each in self.agenda if each.name == self.spot.menu), None)
        if turn.speech and not turn.keys:
            return await self._hear(menu or self.agenda[-1])
        if menu is None:
            self._say(words("call.overtaken"))
            return await self._offer(self._next())
        if self.spot.stage == "check":
            return await self._after_check(menu)
        if move := moves.keyed(self.line, menu, turn.keys):
            return await self._make(move, menu)
        return await self._offer(menu if turn.keys == moves.AGAIN else self._next(after=menu))

    async def _look(self) -> None:
        """Loads all that the caller has open, as an acknowledgement with no code would."""
        self.line = await intake.routing_for(self.work, Received(self.actor, "", Answer("ack")))
        self.agenda = menus.agenda(self.line, self.turn.needs_go_code)

    async def _greet(self) -> str:
        over = [self._words(words("call.page_over"), mission) for mission in menus.needless_pages(self.line)]
        return await self._offer(self._next(), " ".join([self._words(words("call.hello")), *over[-2:]]))

    # What the caller did

    async def _hear(self, menu: Menu) -> str:
        boxes = tuple(card.box for card in menus.cards_for(self.line))
        typed = dictation.as_typed(self.turn.speech, boxes)
        said = understand(typed, self.work.world.plan, boxes if self.actor.chief_of else ())
        routed: Routing = await intake.routing_for(self.work, Received(self.actor, typed, said))
        routed.run()
        self.spot = replace(self.spot, text=veil_for(self.work.world).over(typed))
        return await self._make(moves.spoken(routed, menu, self.turn.confidence), menu, is_dictated=True)

    async def _after_check(self, menu: Menu) -> str:
        if self.turn.keys != "1":
            self._say(words("call.not_sent"))
            return await self._offer(menu)
        move = moves.Do(menu.keys.get(self.spot.key, self.spot.text))
        return await self._make(move, menu, is_dictated=not self.spot.key)

    async def _make(self, move: moves.Move, menu: Menu, is_dictated: bool = False) -> str:
        match move:
            case moves.Fail():
                return await self._fail(move.said, menu)
            case moves.Check():
                failures = self.spot.failures + move.is_a_failure
                if failures >= _MOST_FAILURES:
                    return await self._fail(words("call.not_caught"), menu)
                self.spot = replace(self.spot, stage="check", menu=menu.name, key=move.key, failures=failures)
                return self._listen(self._words(move.said, menu.mission if move.key else None))
            case moves.Do():
                return await self._do(move, menu, is_dictated)
            case _:
                assert_never(move)

    async def _do(self, move: moves.Do, menu: Menu, is_dictated: bool) -> str:
        logged, before = len(self.work.events), [each.name for each in self.agenda]
        reply = await (
            self._type(move.what, is_dictated)
            if isinstance(move.what, str)
            else self._answer(move.what, menu)
        )
        await self._look()
        draft = next((each for each in self.agenda if each.kind == "draft"), None)
        is_idle = len(self.work.events) == logged
        if draft and draft.name == menu.name and menu.takes_the_code and len(self.turn.keys) > 1 and is_idle:
            return await self._fail(words("call.no_such_code"), menu)
        self.script.say(reply)
        if move.then_connect:
            self.spot = replace(self.spot, is_raised=True)
            return await self._connect()
        is_stuck = draft and menu.kind == "draft" and _essence(draft) == _essence(menu)
        if is_dictated and (is_idle or is_stuck) and self.spot.stage != "check" and menu.kind != "rest":
            self.spot = replace(self.spot, failures=self.spot.failures + 1)
            if self.spot.failures >= _MOST_FAILURES:
                return await self._connect()
        else:
            self.spot = replace(self.spot, failures=0, text="")
        if draft and (menu.kind == "draft" or draft.name not in before):
            self.is_read_back = True
            return await self._offer(draft)
        if menu.kind == "draft" and self.line.open:  # so they have no use for "key a box" now
            self.spot = replace(self.spot, passed=(*self.spot.passed, menus.REQUEST))
        after = self._next(after=None if is_dictated else menu)
        is_same = after.mission and menu.mission and after.mission.id == menu.mission.id
        return await self._offer(after, is_brief=bool(is_same) and after.kind != "ask")

    async def _type(self, typed: str, is_dictated: bool = False, said: Request | None = None) -> str:
        turn = self.turn
        text = intake.Text(f"{turn.id}:{crc32(typed.encode())}", turn.sender, turn.via, typed, utterance=said)
        text = replace(text, needs_go_code=turn.needs_go_code, is_dictated=is_dictated)
        return await intake.take(self.work, text)

    async def _answer(self, given: Respond, menu: Menu) -> str:
        assert menu.mission is not None
        self.work.outbox.spoken.clear()
        await lateness.answer(self.work, self.actor, menu.mission, given)
        await self.work.apply(menu.mission, given, self.actor)
        return " ".join(self.work.outbox.spoken)

    async def _fail(self, said: Words, menu: Menu) -> str:
        self._say(said)
        self.spot = replace(self.spot, failures=self.spot.failures + 1)
        if self.spot.failures >= _MOST_FAILURES:
            return await self._connect()
        self.is_read_back = menu.name == self.spot.menu
        return await self._offer(menu, is_brief=menu.kind != "ask")

    # What comes next

    def _next(self, after: Menu | None = None) -> Menu:
        """Star at the last one goes round again."""
        if after:
            passed = () if after.name == menus.REST else (*self.spot.passed, after.name)
            self.spot = replace(self.spot, passed=passed)
        return next(menu for menu in self.agenda if menu.name not in self.spot.passed)

    async def _offer(self, menu: Menu, opening: str = "", is_brief: bool = False) -> str:
        if menu.kind == "draft" and not self.is_read_back:
            self.script.say(f"{opening} {await self._type('', said=Request())}".strip())
            await self._look()
            opening, menu = "", next((each for each in self.agenda if each.kind == "draft"), self._next())
        passed = () if menu.name == menus.REST else (menu.name, *self.spot.passed)
        later = [each for each in self.agenda[:-1] if each.name not in passed]
        ways_out = words(
            "call.ways_out", kind=menu.kind, then=later[0].kind if later else "", is_long=menu.takes_a_number
        )
        body = self._words(menu.body, menu.mission) if menu.body and not is_brief else ""
        prompt = self._words(menu.prompt, menu.mission, is_marked=False)
        self.spot = replace(self.spot, stage="menu", menu=menu.name, key="")
        return self._listen(
            " ".join(filter(None, (opening, body, prompt, self._words(ways_out)))), menu.takes_a_number
        )

    def _listen(self, speech: str, takes_a_number: bool = False) -> str:
        return self.script.listen(speech, self.spot, takes_a_number, hints.for_caller(self.line))

    # A person

    async def _connect(self) -> str:
        """Rings the next of dispatch's lines. Past the last, it takes a message."""
        spot, lines = self.spot, moves.dispatch_lines(self.line)
        if spot.tried < len(lines) and not self.turn.is_over:
            self._say(words("call.connecting", again=spot.tried > 0))
            return self.script.dial(lines[spot.tried], replace(spot, tried=spot.tried + 1))
        is_told = spot.is_raised
        if self.actor.is_listed and not is_told:  # now, since they may not stay to leave a message
            is_told = await self._hand_over(words("call.missed", heard=spot.text))
        self._say(words("call.take_a_message", was_rung=bool(lines), is_told=is_told))
        return self.script.record(replace(spot, is_raised=is_told, text=""))

    async def _after_dialling(self) -> str:
        if not self.turn.is_joined:
            return await self._connect()
        self._say(words("call.goodbye"))
        return self.script.end()

    async def _take_message(self) -> str:
        turn, is_told = self.turn, self.spot.is_raised
        if turn.speech:
            await self._hand_over(words("call.transcript", text=turn.speech), turn.speech)
        elif turn.recording and self.spot.stage == "record":
            is_told |= await self._hand_over(words("call.recording", url=turn.recording))
        self._say(words("call.message_taken", is_told=is_told))
        return self.script.end()

    async def _hand_over(self, said: Words, speech: str = "") -> bool:
        """Has it climb as an unread text does. False if the caller is a stranger who has left too many."""
        work, needs_help = self.work, intake.may_be_a_call_for_help(speech)
        if not (
            self.actor.is_listed or await reply_limits.may_take_a_message(work, self.actor.sender, needs_help)
        ):
            return False
        text = work.catalog.say("text", said.template, said.values)
        about = unread.about(self.line)
        mission, is_new = (about[-1], False) if about else blank_for(self.line)
        given = Emergency(text) if needs_help else Note(text, quiet=True, needs_a_person=True)
        await work.write(None if is_new else mission, await work.decide(mission, given, self.actor))
        return True

    # Words

    def _say(self, said: Words) -> None:
        self.script.say(self._words(said))

    def _words(self, said: Words, mission: Mission | None = None, is_marked: bool = True) -> str:
        """Unless `is_marked`, it does not begin by saying that the mission is a drill."""
        wording = Wording(self.work.catalog, mission if is_marked else None, {}, self.work.world.secrets)
        message = Message(self.actor.via, said.given(mission=mission), Priority.PAGE, self.actor.key)
        return str(wording.payloads(message)[0]["text"]).rstrip(".") + "."


def _essence(menu: Menu) -> object:
    """Of a draft. Noise that is taken for a remark leaves it as it was."""
    return menu.mission and (menu.mission.fields, menu.mission.needs, menu.mission.drill, menu.prompt)
