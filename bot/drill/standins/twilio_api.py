"""Twilio's REST API, as far as the bot uses it, with the documented limits."""

import re
from base64 import b64encode
from collections.abc import Awaitable, Callable
from email.utils import parsedate_to_datetime
from operator import eq, ge, le

from aiohttp import web

from bot.drill.standins.faults import Drop, Fault, Hang, Refuse, cut
from bot.drill.standins.line import PUBLIC_URL, is_public
from bot.drill.standins.phones import ACCOUNT, ACCOUNT_PATH, NUMBER, SERVICE, TOKEN, Phones
from bot.drill.standins.record import Json, Record
from bot.drill.standins.twiml import Speech

_AUTHORIZATION = "Basic " + b64encode(f"{ACCOUNT}:{TOKEN}".encode()).decode()
_STORE, _SIGNED = "/media.twiliocdn.com", "Signature=a%2Fb%2B%3D"
_CALL_EVENTS = {"initiated", "ringing", "answered", "completed"}
_DATE_FILTERS = {"DateSent": eq, "DateSent>": ge, "DateSent<": le}

_Action = Callable[[web.Request, dict[str, str], list[str], Fault | None], web.Response]


class _Invalid(Exception):
    """Its arguments are Twilio's error code and the reason."""


def _require(holds: object, code: int, reason: str) -> None:
    if not holds:
        raise _Invalid(code, reason)


def _within(number: str, most: int) -> bool:
    return number.isdecimal() and 1 <= int(number) <= most


class TwilioApi:
    def __init__(self, record: Record, phones: Phones) -> None:
        self._record, self._phones = record, phones

    def routes(self) -> list[web.RouteDef]:
        return [
            web.post(f"{ACCOUNT_PATH}/Messages.json", self._serving("sms", self._create_message)),
            web.get(f"{ACCOUNT_PATH}/Messages.json", self._serving("list", self._list_messages)),
            web.post(f"{ACCOUNT_PATH}/Calls.json", self._serving("call", self._create_call)),
            web.get(ACCOUNT_PATH + "/Messages/{sid}.json", self._serving("list", self._fetch_message)),
            web.get(ACCOUNT_PATH + "/Calls/{sid}.json", self._serving("list", self._fetch_call)),
            web.get(_STORE + "/{path:.*}", self._stored),
            web.get(ACCOUNT_PATH + "/Messages/{sid}/Media/{media}", self._serving("media", self._media)),
            web.get(f"{ACCOUNT_PATH}/IncomingPhoneNumbers.json", self._serving("setup", self._numbers)),
            web.get(f"/v1/Services/{SERVICE}", self._serving("setup", self._service)),
        ]

    def _serving(self, kind: str, action: _Action) -> Callable[[web.Request], Awaitable[web.Response]]:
        async def serve(request: web.Request) -> web.Response:
            posted = await request.post()
            form = dict(request.query) | {name: str(value) for name, value in posted.items()}
            events = [str(event) for event in posted.getall("StatusCallbackEvent", [])]
            to = form.get("To", "")
            if request.headers.get("Authorization") != _AUTHORIZATION:
                self._record.add("breach", to, "Twilio 20003: wrong or missing credentials")
                return _error(401, 20003, "Authenticate")
            fault = self._phones.faults.take(kind, to)

            def accept() -> web.Response:
                try:
                    return action(request, form, events, fault)
                except _Invalid as invalid:
                    code, reason = invalid.args
                    self._record.add("breach", to, f"Twilio {code}: {reason}", fields=form)
                    return _error(400, code, reason)

            if isinstance(fault, Drop | Hang):
                await self._phones.faults.befall(fault, accept)
                return cut(request)
            return self._refuse(form, fault) if isinstance(fault, Refuse) else accept()

        return serve

    def _refuse(self, form: dict[str, str], fault: Refuse) -> web.Response:
        code = int(fault.code or 20000 + fault.status)
        self._record.add("refusal", form.get("To", ""), f"Twilio {code}", fields=form)
        return _error(fault.status, code, "The request was refused.")

    @staticmethod
    def _check_ends(form: dict[str, str]) -> None:
        _require(re.fullmatch(r"\+[1-9]\d{7,14}", form.get("To", "")), 21211, "To is not a phone number")
        _require(form.get("From", NUMBER) == NUMBER, 21606, "From is not this account's number")
        if "StatusCallback" in form:
            _require(is_public(form["StatusCallback"]), 21609, f"StatusCallback is not under {PUBLIC_URL}")

    def _create_message(
        self, request: web.Request, form: dict[str, str], events: list[str], fault: Fault | None
    ) -> web.Response:
        self._check_ends(form)
        _require("From" in form or "MessagingServiceSid" in form, 21603, "there is no sender")
        _require(form.get("MessagingServiceSid", SERVICE) == SERVICE, 21701, "no such Messaging Service")
        _require(form.get("Body"), 21602, "the body is empty")
        _require(len(form["Body"].encode("utf-16-le")) <= 2 * 1600, 21617, "the body is over 1600 characters")
        _require(_within(form.get("ValidityPeriod", "1"), 36000), 21626, "ValidityPeriod is not 1 to 36000")
        if form["To"] in self._phones.unsubscribed:
            return self._refuse(form, Refuse(400, 21610))
        return web.json_response(self._phones.carry_text(form, fault), status=201)

    def _create_call(
        self, request: web.Request, form: dict[str, str], events: list[str], fault: Fault | None
    ) -> web.Response:
        self._check_ends(form)
        _require("From" in form, 21213, "a call needs From")
        _require(form.get("Twiml"), 21205, "a call needs inline Twiml")
        _require(len(form["Twiml"]) <= 4000, 32018, "the Twiml is over 4000 characters")
        _require(_within(form.get("Timeout", "60"), 600), 21201, "Timeout is not 1 to 600")
        _require(set(events) <= _CALL_EVENTS, 21626, "there is no such StatusCallbackEvent")
        try:
            speech = Speech.read(form["Twiml"])
        except ValueError as error:
            raise _Invalid(12100, str(error)) from None
        call = self._phones.carry_call(form, events or ["completed"], speech, fault)
        created = {"sid": call.sid, "account_sid": ACCOUNT, "status": "queued", "to": call.to, "from": NUMBER}
        return web.json_response(created, status=201)

    def _list_messages(
        self, request: web.Request, form: dict[str, str], events: list[str], fault: Fault | None
    ) -> web.Response:
        _require(_within(form.get("PageSize", "50"), 1000), 20007, "PageSize is not 1 to 1000")
        size, page = int(form.get("PageSize", 50)), int(form.get("Page", 0))
        found = [message for message in reversed(self._phones.messages) if _passes(message, form)]
        more = len(found) > (page + 1) * size
        return web.json_response(
            {
                "messages": found[page * size : (page + 1) * size],
                "page": page,
                "page_size": size,
                "uri": str(request.rel_url),
                "next_page_uri": str(request.rel_url.update_query(Page=page + 1)) if more else None,
            }
        )

    def _fetch_message(
        self, request: web.Request, form: dict[str, str], events: list[str], fault: Fault | None
    ) -> web.Response:
        found = [each for each in self._phones.messages if each["sid"] == request.match_info["sid"]]
        return web.json_response(found[0]) if found else _error(404, 20404, "There is no such message.")

    def _fetch_call(
        self, request: web.Request, form: dict[str, str], events: list[str], fault: Fault | None
    ) -> web.Response:
        """It does not say which keys were pressed."""
        for call in self._phones.placed:
            if call.sid == request.match_info["sid"]:
                return web.json_response(
                    {"sid": call.sid, "to": call.to, "status": call.ended_as or call.status}
                )
        return _error(404, 20404, "There is no such call.")

    def _numbers(
        self, request: web.Request, form: dict[str, str], events: list[str], fault: Fault | None
    ) -> web.Response:
        hook = {"sms_url": self._phones.sms_url, "sms_method": "POST"}
        hook |= {"voice_url": self._phones.voice_url, "voice_method": "POST"}
        ours = {"phone_number": NUMBER, "capabilities": {"sms": True, "voice": True}} | hook
        found = [ours] if form.get("PhoneNumber", NUMBER) == NUMBER else []
        return web.json_response({"incoming_phone_numbers": found, "next_page_uri": None})

    def _service(
        self, request: web.Request, form: dict[str, str], events: list[str], fault: Fault | None
    ) -> web.Response:
        hook = {"inbound_request_url": self._phones.sms_url, "inbound_method": "POST"}
        return web.json_response({"sid": SERVICE, "use_inbound_webhook_on_number": False} | hook)

    def _media(
        self, request: web.Request, form: dict[str, str], events: list[str], fault: Fault | None
    ) -> web.Response:
        if request.path not in self._phones.media:
            return _error(404, 20404, "There is no such media.")
        return web.Response(status=307, headers={"Location": f"{_STORE}{request.path}?{_SIGNED}"})

    async def _stored(self, request: web.Request) -> web.Response:
        """Twilio's storage host, which goes by the signature in the address, byte for byte."""
        path = request.path.removeprefix(_STORE)
        if request.raw_path.partition("?")[2] != _SIGNED or path not in self._phones.media:
            raise web.HTTPForbidden
        content_type, content = self._phones.media[path]
        return web.Response(body=content, headers={"Content-Type": content_type})


def _passes(message: Json, filters: dict[str, str]) -> bool:
    """Dates filter by whole GMT days, and a queued message has none."""
    day = message["date_sent"] and parsedate_to_datetime(message["date_sent"]).date().isoformat()
    ends = all(message[end.lower()] == filters[end] for end in ("To", "From") if end in filters)
    return ends and all(
        day and holds(day, filters[name][:10]) for name, holds in _DATE_FILTERS.items() if name in filters
    )


def _error(status: int, code: int, message: str) -> web.Response:
    return web.json_response({"code": code, "message": message, "status": status}, status=status)
