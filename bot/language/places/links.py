"""Map links and the iPhone's location card, read offline: no link is ever followed."""

import re
from collections.abc import Iterator
from contextlib import suppress
from urllib.parse import parse_qsl, unquote_plus, urlsplit

from bot.language.places import coordinates
from bot.language.places.points import Mention, PlaceError, Point

_FLAGS = re.ASCII | re.IGNORECASE | re.VERBOSE
_LINK = re.compile(
    r"""
    (?: https?:// | \bgeo:(?=[+-]?\d)
      | (?<![\w.@-]) (?: www\. | (?:[a-z\d-]{1,30}\.){1,3}(?:com|org|net|gov|gl|co|ly|apple)(?=[/?]\S) ) )
    (?: (?<=[=:/@]) -?\d{1,3}\.\d{1,20},[ ](?=-?\d)  # the one space that a link may hold
      | ;(?=\w{1,20}=)
      | (?!(?<=\d)[,.][a-z]{2,20}:?(?:\s|$)) [^\s<>|;]  # not the next word, run on after a number
    )++
    """,
    _FLAGS,
)
_SHORT = re.compile(r"(?:maps\.app\.)?goo\.gl/|g\.co/|maps\.apple/|bit\.ly/|tinyurl\.com/", _FLAGS)
_GOOGLE = r"google\.(?:com?\.)?[a-z]{2,3}/"
_MAP = re.compile(
    rf"maps\.{_GOOGLE} | (?:www\.)?{_GOOGLE}maps | maps\.apple(?:\.com)?/ | (?:\w+\.)?waze\.com/", _FLAGS
)
_NUMBERS = r"[+-]?\d{1,3}(?:\.\d+)?,[ ]?[+-]?\d{1,3}(?:\.\d+)?"
_CARD_URL = re.compile(r"^(?:[\w-]+\.)?URL(?:;[^:\n]*)?:(.*)", re.IGNORECASE | re.MULTILINE)


class _NoPoint(PlaceError):
    """Nothing is wrong with the link, but only a browser could tell where it leads."""


def mentions(text: str) -> Iterator[Mention]:
    """Every link, to a map or not."""
    for match in _LINK.finditer(text):
        link = _trimmed(match[0])
        reading: Point | PlaceError | None
        try:
            reading = _read(link)
        except PlaceError as fault:
            reading = None if isinstance(fault, _NoPoint) else fault
        yield Mention(match.start(), match.start() + len(link), "link", reading)


def whole(text: str) -> Point | None:
    """The point in the link that is all of the text. None if the text is no link."""
    return _read(_trimmed(text)) if _LINK.fullmatch(text) else None


def is_vcard(text: str) -> bool:
    return "BEGIN:VCARD" in text.upper()


def pin_in_vcard(text: str) -> Point | None:
    """The pin on an iPhone's location card. None for a contact card or anything else."""
    if is_vcard(text):
        for link in _CARD_URL.findall(re.sub(r"\r?\n[ \t]", "", text)):  # long lines are folded
            with suppress(PlaceError):
                return _read(link.strip())
    return None


def _trimmed(link: str) -> str:
    """Without the punctuation of the sentence around it."""
    bare = link.rstrip(".,:!?'\")]")
    return bare + ")" if bare.count("(") > bare.count(")") and link[len(bare) :].startswith(")") else bare


def _read(link: str) -> Point:
    link = link.replace("\\", "").replace("&amp;", "&")  # as a vCard and Slack escape it
    geo = link.lower().startswith("geo:")
    try:
        url = urlsplit(link if geo or re.match("https?://", link, _FLAGS) else f"//{link}")
    except ValueError:
        raise _NoPoint("the link is not a web address") from None
    address = f"{url.hostname}{url.path or '/'}"
    fields = {name.lower(): value for name, value in parse_qsl(url.query)}
    if not geo and not _MAP.match(address) and not _SHORT.match(address):
        raise _NoPoint("the link is not to an Apple, Google or Waze map")
    point = _pair(_target(unquote_plus(url.path), fields, google="google." in address))
    if point:
        return point
    if _SHORT.match(address):
        raise _NoPoint("a short link holds no coordinates")
    raise _NoPoint("the map link holds no pin")


def _target(path: str, fields: dict[str, str], *, google: bool) -> str:
    """What the link is about, which may be a name.

    The center of the view can be miles from a place, and the start of a route is where the sender
    stood. So the first thing that the link names decides, even if it comes without coordinates.
    """
    steps = re.split("/(?:@|data=|am=)", path)[0].strip("/").split("/")
    if destination := fields.get("daddr") or fields.get("destination"):
        return destination
    if steps[:2] == ["maps", "dir"]:
        return steps[-1] if len(steps) > 3 else ""
    pins = re.findall(r"!3d(-?[\d.]+)!4d(-?[\d.]+)", path + fields.get("data", ""))
    view = re.search(rf"(?:^|/@)({_NUMBERS})", path.strip())
    in_order = (
        ",".join(pins[-1]) if pins else "",
        fields.get("coordinate"),
        "" if google else fields.get("ll"),  # Apple's and Waze's pin, but Google's view
        fields.get("q"),
        fields.get("query"),
        fields.get("address"),
        steps[2] if len(steps) > 2 and steps[1] in ("place", "search") else "",
        fields.get("ll"),
        fields.get("center"),
        fields.get("sll"),
        view[1] if view else "",
    )
    return next(filter(None, in_order), "")


def _pair(target: str) -> Point | None:
    """Reads "LAT,LON", which may come as "NAME @LAT,LON", "loc:LAT,LON" or "LAT,LON (NAME)"."""
    bare = target.rpartition("@")[2].partition("(")[0].removeprefix("loc:")
    point = coordinates.whole(" ".join(bare.split()), sure=True)
    return None if point and point.latitude == point.longitude == 0 else point  # 0,0 is a placeholder
