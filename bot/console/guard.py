"""Keeps other sites from writing through a signed-in browser."""

from urllib.parse import urlsplit

from aiohttp import web

from bot.board.access import Admission, Pass, Seal

TOKEN = "_token"  # the field of every form that writes


def is_from_elsewhere(request: web.Request, public_url: str) -> bool:
    """By the browser's own word. One that gives none is still held to the token."""
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    if origin := request.headers.get("Origin"):
        return origin.partition("://")[2] not in (request.host, urlsplit(public_url).netloc)
    return False


def token_for(seal: Seal, shown: Pass, admission: Admission) -> str:
    """The person's and not the cookie's, so that a form outlives signing in again, but not signing out."""
    signed_out = admission.signed_out.get(shown.sender)
    return seal.mark(f"form {shown.subject} {signed_out}")
