"""Places street addresses with the Census geocoder's protocol. It runs after the commit, so nothing waits."""

import re

import structlog
from aiohttp import ClientError, ClientSession, ClientTimeout
from pydantic import BaseModel, Field

from bot.engine.engine import Engine
from bot.engine.work import Work
from bot.flows.model.inputs import Located
from bot.flows.model.origins import Spot
from bot.flows.model.state import Mission
from bot.language import places
from bot.log import LogEntry, events

PATH = "/locations/onelineaddress"

_PATIENCE = ClientTimeout(5)  # seconds; after that the chief has answered the question
_HOUSE_AND_STREET = re.compile(r"\d[\w/-]* [^(;\n]*[A-Za-z][^(;\n]*")


class _Coordinates(BaseModel):
    x: float = Field(ge=-180, le=180)
    y: float = Field(ge=-90, le=90)


class _Match(BaseModel):
    address: str = Field(alias="matchedAddress", max_length=200)
    coordinates: _Coordinates


class _Result(BaseModel):
    matches: list[_Match] = Field(alias="addressMatches", max_length=100)


class _Reply(BaseModel):
    result: _Result


class Geocoder:
    def __init__(self, url: str, engine: Engine, session: ClientSession) -> None:
        self._url, self._engine, self._session = url + PATH, engine, session

    def follow(self, mission: Mission, entry: LogEntry) -> None:
        """An address leaves the installation only for a department that has box areas."""
        event, location = entry.event, mission.fields.get("location", "")
        is_new = isinstance(event, events.Described | events.Amended) and event.fields.keys() & {
            "location",
            "agency",
        }
        if not is_new or mission.requester.id not in self._engine.directory.box_map.requesters:
            return
        if (address := _HOUSE_AND_STREET.match(location)) and not places.spans(location):
            self._engine.tasks.spawn(self._place(mission.id, location, address[0].strip(" ,")))

    async def _place(self, mission_id: str, location: str, address: str) -> None:
        query = {
            "address": f"{address}, {self._engine.plan.state}",
            "benchmark": "Public_AR_Current",
            "format": "json",
        }
        try:
            async with self._session.get(
                self._url, params=query, timeout=_PATIENCE, allow_redirects=False, raise_for_status=True
            ) as response:
                matches = _Reply.model_validate_json(await response.read()).result.matches
        except (ClientError, TimeoutError, ValueError) as error:
            structlog.get_logger().warning("address not placed", reason=type(error).__name__)
            return
        spots = tuple(Spot(location, m.address, m.coordinates.y, m.coordinates.x) for m in matches)

        async def tell(work: Work) -> None:
            for mission in await work.readable([mission_id]):
                await work.apply(mission, Located(spots))

        if spots:
            await self._engine.run(tell)
