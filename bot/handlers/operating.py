"""/healthz and /metrics."""

import hmac

from aiohttp import web
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from bot.engine import metrics
from bot.engine.upkeep import Upkeep
from bot.settings import Settings


def routes(upkeep: Upkeep, settings: Settings) -> list[web.RouteDef]:
    """With no token there is no /metrics. Behind a proxy, every caller would seem to be local."""
    token = settings.runcard_metrics_token.get_secret_value()

    async def health(request: web.Request) -> web.Response:
        faults = await upkeep.faults()
        return web.Response(status=503 if faults else 200, text="\n".join(faults) or "ok")

    async def figures(request: web.Request) -> web.Response:
        given = request.headers.get("Authorization", "").encode(errors="replace")
        if not hmac.compare_digest(given, f"Bearer {token}".encode()):
            raise web.HTTPUnauthorized(headers={"WWW-Authenticate": "Bearer"})
        await upkeep.faults()  # which reads the gauges
        return web.Response(
            body=generate_latest(metrics.REGISTRY), headers={"Content-Type": CONTENT_TYPE_LATEST}
        )

    return [web.get("/healthz", health), *([web.get("/metrics", figures)] if token else [])]
