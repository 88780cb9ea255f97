"""What a TwiML document has a call say, and then do."""

from dataclasses import dataclass
from typing import Literal
from urllib.parse import urljoin
from xml.etree import ElementTree

from bot.drill.standins.line import PUBLIC_URL, is_public

_MOST_SAID = 4096
_MOST_HINTS, _LONGEST_HINT = 500, 100


@dataclass(frozen=True)
class Speech:
    said: str
    action: str | None = None  # where its verb reports; None: the call ends
    verb: Literal["Gather", "Dial", "Record", ""] = ""
    hears: bool = False  # words, as well as keys
    takes_a_number: bool = False  # keys up to a pound, and not one key
    reports_silence: bool = False
    dials: str = ""
    timeout: int = 0
    transcript: str = ""  # where a recording's words go

    @classmethod
    def read(cls, twiml: str, base: str = "") -> "Speech":
        """Raises ValueError for what Twilio could not play."""
        try:
            root = ElementTree.fromstring(twiml)
        except ElementTree.ParseError as error:
            raise ValueError(f"the TwiML is not XML: {error}") from None
        if root.tag != "Response":
            raise ValueError("TwiML must be a <Response>")
        sayings = [" ".join("".join(say.itertext()).split()) for say in root.iter("Say")]
        if any(len(saying) > _MOST_SAID for saying in sayings):
            raise ValueError(f"a Say is over {_MOST_SAID} characters")
        said = " ".join(dict.fromkeys(sayings))  # a page is often said twice over
        verb = next((each for each in root if each.tag in ("Gather", "Dial", "Record")), None)
        if verb is None:
            return cls(said)
        if not is_public(action := urljoin(base, verb.get("action", ""))):
            raise ValueError(f"the {verb.tag} action {action!r} is not under {PUBLIC_URL}")
        hints = verb.get("hints", "").split(",")
        if len(hints) > _MOST_HINTS or any(len(hint.strip()) > _LONGEST_HINT for hint in hints):
            raise ValueError("the hints are too many, or too long")
        if verb.tag == "Dial":
            number = "".join(verb.itertext()).strip()
            return cls(said, action, "Dial", dials=number, timeout=int(verb.get("timeout", 30)))
        if verb.tag == "Record":
            return cls(
                said,
                action,
                "Record",
                True,
                reports_silence=True,
                transcript=verb.get("transcribeCallback", ""),
            )
        return cls(
            said,
            action,
            "Gather",
            hears="speech" in verb.get("input", ""),
            takes_a_number=verb.get("numDigits") != "1",
            reports_silence=verb.get("actionOnEmptyResult") == "true",
        )
