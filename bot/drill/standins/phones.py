"""The telephone network behind Twilio: handsets, opt-outs, calls, and the signed webhooks they cause."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from email.utils import format_datetime
from typing import Literal
from urllib.parse import urldefrag, urlencode
from xml.etree import ElementTree

from twilio.request_validator import RequestValidator

from bot.drill.standins.faults import Fault, Faults, NoAnswer, Receipts, Undelivered
from bot.drill.standins.line import PUBLIC_URL, Line, Reply
from bot.drill.standins.record import Json, Record
from bot.drill.standins.twiml import Speech
from bot.drill.timeline import Timeline
from bot.errors import RuncardError

ACCOUNT = "AC" + "0" * 32
SERVICE = "MG" + "0" * 32
TOKEN = "stand-in-twilio-token"
NUMBER = "+18505550199"
ACCOUNT_PATH = f"/2010-04-01/Accounts/{ACCOUNT}"
RECORDINGS = "https://twilio.example/Recordings"

CALL_SECONDS = 60  # how long a call waits for a key
LOCATION_CARD = "text/x-vlocation"
KEYWORDS = {
    **dict.fromkeys(("STOP", "STOPALL", "UNSUBSCRIBE", "CANCEL", "END", "QUIT", "REVOKE", "OPTOUT"), "STOP"),
    **dict.fromkeys(("START", "UNSTOP", "YES"), "START"),
    **dict.fromkeys(("HELP", "INFO"), "HELP"),
}


@dataclass(eq=False)
class Call:
    sid: str
    to: str
    speech: Speech
    callback: str
    events: Sequence[str]
    status: Literal["ringing", "in-progress", "over"] = "ringing"
    answered: bool = False
    ended_as: str = ""
    is_inbound: bool = False  # `to` rang the bot
    other: "Call | None" = None  # that it is being joined to


class Phones:
    def __init__(self, record: Record, line: Line, timeline: Timeline, url: str) -> None:
        self.faults = Faults()
        self.landlines: set[str] = set()
        self.unsubscribed: set[str] = set()
        self.picks_up = True  # as voicemail would; False: a call rings until `answer`
        self.tags_keywords = False  # a Messaging Service's Advanced Opt-Out
        self.sms_url = PUBLIC_URL + "/twilio/sms"  # as Twilio's console shows it
        self.voice_url = PUBLIC_URL + "/twilio/voice"
        self.messages: list[Json] = []  # Twilio's own list, both directions
        self.media: dict[str, tuple[str, bytes]] = {}
        self.calls: dict[str, Call] = {}  # the latest to each number
        self._record, self._line, self._timeline, self._url = record, line, timeline, url
        self.placed: list[Call] = []
        self._issued: Counter[str] = Counter()
        self._last_text: dict[str, str] = {}

    # What people do

    async def text(
        self, sender: str, body: str, media: Sequence[tuple[str, bytes]] = (), **extra: str
    ) -> Reply:
        """Texts the bot. `media` holds each attachment's content type and bytes."""
        sid = self._sid("MM" if media else "SM", sender)
        form = {"MessageSid": sid, "From": sender, "To": NUMBER, "Body": body, "NumMedia": str(len(media))}
        for index, attachment in enumerate(media):
            path = f"{ACCOUNT_PATH}/Messages/{sid}/Media/{self._sid('ME', sender)}"
            self.media[path] = attachment
            form |= {f"MediaUrl{index}": self._url + path, f"MediaContentType{index}": attachment[0]}
        keyword = KEYWORDS.get(body.strip().upper())
        if keyword == "STOP":
            self.unsubscribed.add(sender)
        elif keyword == "START":
            self.unsubscribed.discard(sender)
        if keyword and self.tags_keywords:
            form["OptOutType"] = keyword
        self._last_text = form | extra
        self._list(sid, sender, NUMBER, body, "received", len(media))
        shown = f"{body}\n(a shared location)".strip() if LOCATION_CARD in form.values() else body
        self._record.add("text", sender, shown, by=sender, id=sid, fields=self._last_text)
        return await self.redeliver()

    async def share(self, sender: str, latitude: float, longitude: float, body: str = "") -> Reply:
        """Shares a location as an iPhone does, on an attached card."""
        link = f"http://maps.apple.com/?ll={latitude:.5f}\\,{longitude:.5f}"
        card = f"BEGIN:VCARD\r\nVERSION:3.0\r\nitem1.URL;type=pref:{link}\r\nEND:VCARD\r\n"
        return await self.text(sender, body, [(LOCATION_CARD, card.encode())])

    async def redeliver(self) -> Reply:
        """Posts the last text's webhook, as Twilio does again when unsure that it arrived."""
        form = self._last_text
        reply = await self.webhook(PUBLIC_URL + "/twilio/sms", form)
        if reply.status == 200 and "<Message" in reply.body and form["From"] not in self.unsubscribed:
            for message in ElementTree.fromstring(reply.body).iter("Message"):
                answer = {"To": form["From"], "Body": "".join(message.itertext())}
                self.carry_text(answer, self.faults.take("sms", form["From"]))
        return reply

    def calls_to(self, number: str) -> list[Call]:
        """Oldest first. Where several are live, a `sid` says which is meant; without one it is the latest."""
        return [call for call in self.placed if call.to == number]

    async def answer(self, number: str, sid: str = "") -> None:
        await self._pick_up(self._call_at(number, sid, "ringing"))

    async def press(self, number: str, digits: str, sid: str = "") -> Reply:
        call = self._call_at(number, sid, "in-progress")
        if call.speech.verb != "Gather":
            raise RuncardError(f"The call to {number} asks for no key.")
        self._record.add("key", number, digits, by=number, id=call.sid)
        return await self._go_on(
            call, Digits=digits.removesuffix("#") if call.speech.takes_a_number else digits
        )

    async def ring(self, number: str) -> Reply:
        """Calls the bot's number."""
        call = self._place(number, Speech("", self.voice_url), "", ())
        call.status, call.answered, call.is_inbound = "in-progress", True, True
        self._record.add("dial", number, "", by=number, id=call.sid)
        return await self._go_on(call, CallStatus="ringing")

    async def speak(self, number: str, words: str, sid: str = "", confidence: float = 0.9) -> Reply:
        """`words` are what the recogniser makes of it. With none, the caller says nothing."""
        call = self._call_at(number, sid, "in-progress")
        speech = call.speech
        if not speech.hears:
            raise RuncardError(f"The call with {number} is not listening for words.")
        self._record.add("words", number, words, by=number, id=call.sid)
        if not words:
            return await self._go_on(call)
        if speech.verb == "Gather":
            return await self._go_on(call, SpeechResult=words, Confidence=str(confidence))
        sound = {"RecordingUrl": f"{RECORDINGS}/{self._sid('RE', number)}"}
        written = self._about(call, "completed") | sound | {"TranscriptionText": words}
        self._timeline.later(0, lambda: self._post(speech.transcript, written), number)
        return await self._go_on(call, **sound)

    async def hang_up(self, number: str, sid: str = "") -> None:
        call = self._call_at(number, sid, "ringing", "in-progress")
        await self._end(call, "busy" if call.status == "ringing" else "completed")

    async def webhook(self, url: str, form: dict[str, str], token: str = TOKEN) -> Reply:
        url, form = urldefrag(url).url, {"AccountSid": ACCOUNT} | form
        signature = RequestValidator(token).compute_signature(url, form)
        return await self._line.post(url, urlencode(form), {"X-Twilio-Signature": signature})

    # What the bot sends, once Twilio has accepted it

    def carry_text(self, form: dict[str, str], fault: Fault | None) -> Json:
        to, sid = form["To"], self._sid("SM", form["To"])
        if to in self.landlines:
            fault = Undelivered(30006)
        receipts, code = fault if isinstance(fault, Receipts) else Receipts(), None
        if isinstance(fault, Undelivered):
            receipts, code = Receipts(("sent", "undelivered"), fault.after), fault.code
        listed = self._list(sid, NUMBER, to, form["Body"], "queued")
        self._record.add("text", to, form["Body"], id=sid, fields=form, lost=code is not None)

        async def report() -> None:
            outcome = "undelivered" if code else "delivered"
            listed.update(status=outcome, error_code=code, date_sent=listed["date_created"])
            for status in receipts.statuses:
                facts = {"MessageSid": sid, "From": NUMBER, "To": to, "MessageStatus": status}
                if status == "undelivered" and code:
                    facts["ErrorCode"] = str(code)
                await self.webhook(form.get("StatusCallback", ""), facts)

        self._timeline.later(receipts.after, report, to)
        return listed

    def carry_call(
        self, form: dict[str, str], events: Sequence[str], speech: Speech, fault: Fault | None
    ) -> Call:
        to = form["To"]
        call = self._place(to, speech, form.get("StatusCallback", ""), events)
        self._record.add("call", to, speech.said, id=call.sid, fields=form)

        async def ring() -> None:
            await self._report(call, "initiated", "initiated")
            if isinstance(fault, NoAnswer) and fault.status != "no-answer":
                await self._end(call, fault.status)
                return
            await self._report(call, "ringing", "ringing")
            if self.picks_up and not isinstance(fault, NoAnswer):
                await self._pick_up(call)

        async def ring_out() -> None:
            if call.status == "ringing":
                await self._end(call, "no-answer")

        self._timeline.later(0, ring, to)
        self._timeline.later(int(form.get("Timeout", 60)), ring_out, to)
        return call

    def _place(self, number: str, speech: Speech, callback: str, events: Sequence[str]) -> Call:
        call = self.calls[number] = Call(self._sid("CA", number), number, speech, callback, events)
        self.placed.append(call)
        return call

    async def _go_on(self, call: Call, **heard: str) -> Reply:
        """Tells the bot how the call's verb ended, and plays what it answers."""
        action, is_over = call.speech.action or "", call.status == "over"
        call.speech = replace(call.speech)  # so that its wait no longer runs out
        reply = await self.webhook(
            action, self._about(call, "completed" if is_over else "in-progress") | heard
        )
        if is_over:
            return reply
        call.speech = Speech("An application error has occurred.")  # as Twilio tells the caller
        if reply.status == 200:
            try:
                call.speech = Speech.read(reply.body, action)
            except ValueError as error:
                self._record.add("breach", call.to, f"Twilio: {error}")
        self._record.add("speech", call.to, call.speech.said, id=call.sid, fields={"Twiml": reply.body})
        if to := call.speech.dials:
            form = {"To": to, "Timeout": str(call.speech.timeout)}
            leg = self.carry_call(form, (), Speech(f"(a caller, {call.to})"), self.faults.take("call", to))
            call.other, leg.other = leg, call
        else:
            self._listen(call)
        return reply

    async def _post(self, url: str, form: dict[str, str]) -> None:
        await self.webhook(url, form)

    def _call_at(self, number: str, sid: str, *statuses: str) -> Call:
        call = next((call for call in reversed(self.calls_to(number)) if sid in ("", call.sid)), None)
        if call is None or call.status not in statuses:
            raise RuncardError(f"No call to {number} is {' or '.join(statuses).replace('-', ' ')}.")
        return call

    async def _pick_up(self, call: Call) -> None:
        call.status, call.answered = "in-progress", True
        self._record.touch()
        await self._report(call, "answered", "in-progress")
        self._listen(call)

    def _listen(self, call: Call) -> None:
        """The call ends when what is now being said has run out with no key."""
        speech = call.speech

        async def run_out() -> None:
            if call.speech is speech and call.status != "over":
                await (self._go_on(call) if speech.reports_silence else self._end(call, "completed"))

        self._timeline.later(CALL_SECONDS if speech.action or call.other else 0, run_out, call.to)

    async def _end(self, call: Call, status: str) -> None:
        if call.status != "over":
            call.status, call.ended_as = "over", status
            self._record.touch()
            await self._report(call, "completed", status)
            if (other := call.other) and call.is_inbound:
                await self._end(other, "completed" if other.answered else "canceled")
            elif other:
                other.other = None
                await self._go_on(other, DialCallStatus=status)

    async def _report(self, call: Call, event: str, status: str) -> None:
        if event in call.events:
            await self.webhook(call.callback, self._about(call, status))

    @staticmethod
    def _about(call: Call, status: str) -> dict[str, str]:
        ends = {"From": NUMBER, "To": call.to, "Direction": "outbound-api"}
        if call.is_inbound:
            ends = {"From": call.to, "To": NUMBER, "Direction": "inbound"}
        return {"CallSid": call.sid, "CallStatus": status} | ends

    def _sid(self, prefix: str, number: str) -> str:
        """Counted by number, so that it is the same in every run however sends interleave."""
        self._issued[number] += 1
        name = f"{number} {self._issued[number]} {self._timeline.now()}"
        return prefix + hashlib.sha256(name.encode()).hexdigest()[:32]

    def _list(self, sid: str, sender: str, to: str, body: str, status: str, media: int = 0) -> Json:
        now, inbound = format_datetime(self._timeline.now()), status == "received"
        listed = {
            "sid": sid,
            "account_sid": ACCOUNT,
            "from": sender,
            "to": to,
            "body": body,
            "direction": "inbound" if inbound else "outbound-api",
            "status": status,
            "error_code": None,
            "messaging_service_sid": SERVICE if self.tags_keywords else None,
            "date_created": now,
            "date_sent": now if inbound else None,
            "num_media": str(media),
        }
        self.messages.append(listed)
        return listed
