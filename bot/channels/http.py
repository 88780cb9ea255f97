"""The way out for every HTTP request: through the environment's proxy, unless it is to this computer."""

from functools import lru_cache
from ipaddress import ip_address
from typing import Any
from urllib.request import getproxies_environment, proxy_bypass

from aiohttp import ClientHandlerType, ClientRequest, ClientResponse, ClientSession, TCPConnector
from yarl import URL


def proxy_for(url: URL) -> URL | None:
    """By HTTPS_PROXY, HTTP_PROXY and NO_PROXY. Slack's SDK ignores the last, and Twilio's all three."""
    if _is_local(url.host or ""):
        return None
    proxy = getproxies_environment().get("https" if url.scheme in ("https", "wss") else "http")
    if not proxy or proxy_bypass(url.host or ""):
        return None
    return URL(proxy if "://" in proxy else f"http://{proxy}")


def session(**options: Any) -> ClientSession:
    """The lanes limit their own connections. A shared limit would let a hung one starve the others."""
    route = lru_cache(256)(proxy_for)

    async def by_proxy(request: ClientRequest, send: ClientHandlerType) -> ClientResponse:
        request.proxy = route(request.url.origin())
        return await send(request)

    return ClientSession(connector=TCPConnector(limit=0), middlewares=[by_proxy], **options)


def _is_local(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
