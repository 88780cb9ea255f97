"""What the demo page shows, as plain data."""

import re
from datetime import datetime
from itertools import takewhile
from zoneinfo import ZoneInfo

import phonenumbers

from bot.directory.model import Contact
from bot.drill.demo.opening import opening_of
from bot.drill.stage import Stage, sample_for
from bot.drill.standins import blocks
from bot.drill.standins.record import Entry, Json
from bot.drill.standins.workspace import BOT_USER, Post

_ASKED = re.compile(r"\b(YES|ACK|APPROVE) (\d{3,5})\b")
_WITH_VALUES = re.compile(r"(?<=like: )(APPROVE \d{3,5});.*")
_ANSWERS = {"YES": ("YES", "NO", "WAIT"), "ACK": ("ACK",), "APPROVE": ("APPROVE", "DENY")}


def replies_to(entries: list[Entry]) -> list[str]:
    """The answers that a phone's last text asks for. A notice still wants its ACK when news follows it."""
    since = takewhile(lambda entry: not entry.by, reversed(entries))
    texts = [entry.text for entry in since if entry.kind == "text" and not entry.lost]
    for age, text in enumerate(texts):
        asked = [(word, code) for word, code in _ASKED.findall(text) if age == 0 or word == "ACK"]
        if asked:
            replies = dict.fromkeys(f"{reply} {code}" for word, code in asked for reply in _ANSWERS[word])
            in_full = {found[1]: found[0] for found in _WITH_VALUES.finditer(text)}
            return [in_full.get(reply, reply) for reply in replies]
        if age == 0 and "Reply YES to send" in text:
            return ["YES", "NO"]
        if age == 0 and re.search(r"\b[Rr]eply GO\b|\bGO to\b", text):
            return ["GO"]
    return []


class View:
    def __init__(self, stage: Stage) -> None:
        self._stage, directory = stage, stage.directory
        self._opening = opening_of(sample_for(stage.settings.runcard_plan), stage.cast)
        home = directory.agencies.get(self._opening.chief.agency)
        self._zone = ZoneInfo(stage.plan.zone_of(home.area if home else ""))
        self.owners: dict[str, Contact] = {}
        for contact in (self._opening.chief, *self._opening.people, *directory.contacts):
            for number in filter(None, (contact.mobile, contact.landline)):
                self.owners.setdefault(number, contact)

    def channels(self) -> list[str]:
        """The opening's, or else every center's; then wherever else the bot has posted."""
        listed = self._opening.channels or self._stage.cast.channels
        used = [channel for channel, _ in self._stage.slack.posts]
        return list(dict.fromkeys(filter(None, [*listed, *used])))

    def now(self) -> Json:
        stage = self._stage
        return {
            "plan": stage.plan.name,
            "wait": stage.settings.runcard_answer_seconds,
            "suggestion": self._opening.text,
            "phones": [self._phone(number, contact) for number, contact in self.owners.items()],
            "channels": [self._channel(channel) for channel in self.channels()],
            "mail": [self._mail(entry) for entry in reversed(stage.record.sent("mail"))],
        }

    @staticmethod
    def key_of(button: Json) -> str:
        """Names a button by what it does, so that a tap during an edit cannot land on its neighbor."""
        return f"{button.get('action_id', '')} {button.get('value', '')}"

    def _time(self, moment: datetime) -> str:
        return f"{moment.astimezone(self._zone):%H:%M}"

    def _phone(self, number: str, contact: Contact) -> Json:
        twilio = self._stage.twilio
        kinds = ("text", "call", "key", "speech")
        entries = [e for e in self._stage.record.entries if e.address == number and e.kind in kinds]
        call, agency = twilio.calls.get(number), self._stage.directory.agencies.get(contact.agency)
        return {
            "number": number,
            "name": "Unlisted phone" if contact.name == number else contact.name,
            "detail": agency.name if agency else _national(number),
            "shelf": "chief"
            if number == self._opening.chief.mobile
            else "agencies"
            if agency
            else "officials",
            "messages": [
                {"kind": e.kind, "text": e.text, "mine": bool(e.by), "lost": e.lost, "time": self._time(e.at)}
                for e in entries
            ],
            "latest": entries[-1].at.timestamp() if entries else 0,
            "replies": replies_to(entries),
            "call": {"status": call.status, "said": call.speech.said}
            if call and call.status != "over"
            else None,
            "failing": twilio.faults.is_on(to=number, kind="sms"),
        }

    def _channel(self, channel: str) -> Json:
        posts, agency = self._stage.slack.posts_in(channel), self._stage.cast.channels.get(channel)
        return {
            "id": channel,
            "name": agency.name if agency else self._stage.cast.name_of(channel),
            "kind": agency.kind if agency else "direct messages",
            "posts": [
                self._post(post) | {"replies": [self._post(r) for r in posts if r.thread == post.ts]}
                for post in posts
                if not post.thread
            ],
        }

    def _post(self, post: Post) -> Json:
        return {
            "ts": post.ts,
            "author": "Runcard" if post.user == BOT_USER else self._stage.cast.name_of(post.user),
            "bot": post.user == BOT_USER,
            "time": self._time(post.at),
            "remark": "only visible to you" if post.ephemeral else "edited" if post.edited else "",
            "blocks": [
                {
                    "type": block["type"],
                    "text": "\n".join(blocks.words(block)),
                    "buttons": [
                        {"label": b["text"]["text"], "style": b.get("style", ""), "key": self.key_of(b)}
                        for b in blocks.buttons(block)
                    ],
                }
                for block in blocks.shown(post.message)
            ],
        }

    def _mail(self, entry: Entry) -> Json:
        subject, _, body = entry.text.partition("\n")
        to = self._stage.cast.name_of(entry.address)
        return {"id": id(entry), "to": to, "subject": subject, "body": body, "time": self._time(entry.at)}


def _national(number: str) -> str:
    return phonenumbers.format_number(phonenumbers.parse(number), phonenumbers.PhoneNumberFormat.NATIONAL)
