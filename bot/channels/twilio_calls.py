"""The TwiML of a call to the bot's number.

Where the call stands travels in the address of its next webhook, which Twilio signs. So any process can take
the next turn, and a restart loses nothing.
"""

import json
from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Literal, Self

from twilio.twiml.voice_response import VoiceResponse

from bot.channels.twilio import KEY_PATH, RETRIES

_MOST_SAID = 4000  # characters in one Say
_MOST_HINTS, _LONGEST_HINT = 500, 100
_SILENCE = 6  # seconds
_PAUSE = 2  # seconds that end a sentence; "auto" would cut a request off at its first breath
_RINGS = 20  # seconds, which is less than a mobile's voicemail waits
_LONGEST_MESSAGE = 119  # seconds; Twilio transcribes less than two minutes


@dataclass(frozen=True)
class Spot:
    """Where a call stands."""

    turn: int = 0
    stage: Literal["menu", "check", "dial", "record", "transcript"] = "menu"
    menu: str = ""  # its name
    passed: tuple[str, ...] = ()  # the menus that are done with
    failures: int = 0
    key: str = ""  # that waits for a check
    text: str = ""  # the last words that were not acted on
    tried: int = 0  # of dispatch's lines
    is_raised: bool = False  # a person is being rung about this caller already

    @property
    def token(self) -> str:
        changed = {name: value for name, value in asdict(self).items() if value}
        return urlsafe_b64encode(json.dumps(changed, separators=(",", ":")).encode()).decode().rstrip("=")

    @classmethod
    def read(cls, token: str) -> Self:
        """One that this version cannot read begins the call again."""
        try:
            given = json.loads(urlsafe_b64decode(token + "=="))
            return cls(**given | {"passed": tuple(given.get("passed", ()))})
        except (ValueError, TypeError, AttributeError):
            return cls()


class Script:
    """One turn's TwiML. Whatever `say` is given is heard in full, since no key can cut it short."""

    def __init__(self, public_url: str) -> None:
        self._url, self._response = public_url, VoiceResponse()

    def say(self, speech: str) -> None:
        for piece in _pieces(speech):
            self._response.say(piece)

    def listen(self, speech: str, spot: Spot, takes_a_number: bool, hints: Iterable[str]) -> str:
        plain = dict.fromkeys(" ".join(hint.replace(",", " ").split())[:_LONGEST_HINT] for hint in hints)
        gather = self._response.gather(
            input="dtmf speech",
            action=self._at(spot),
            method="POST",
            timeout=_SILENCE,
            speech_timeout=str(_PAUSE),
            action_on_empty_result=True,
            profanity_filter=False,
            hints=", ".join([hint for hint in plain if hint][:_MOST_HINTS]),
            **({"finish_on_key": "#"} if takes_a_number else {"num_digits": 1, "finish_on_key": ""}),
        )
        for piece in _pieces(speech):
            gather.say(piece)
        self._response.redirect(self._at(spot), method="POST")
        return str(self._response)

    def dial(self, number: str, spot: Spot) -> str:
        self._response.dial(
            number, action=self._at(replace(spot, stage="dial")), method="POST", timeout=_RINGS
        )
        return str(self._response)

    def record(self, spot: Spot) -> str:
        """Twilio asks for the action only if something was recorded, and otherwise goes on."""
        after = self._at(replace(spot, stage="record"))
        self._response.record(
            action=after,
            method="POST",
            max_length=_LONGEST_MESSAGE,
            timeout=_SILENCE,
            transcribe=True,
            transcribe_callback=self._at(replace(spot, stage="transcript")),
        )
        self._response.redirect(after, method="POST")
        return str(self._response)

    def end(self) -> str:
        return str(self._response)

    def _at(self, spot: Spot) -> str:
        return f"{self._url}{KEY_PATH}?at={replace(spot, turn=spot.turn + 1).token}{RETRIES}"


def _pieces(speech: str) -> list[str]:
    return [speech[start : start + _MOST_SAID] for start in range(0, len(speech), _MOST_SAID)]
