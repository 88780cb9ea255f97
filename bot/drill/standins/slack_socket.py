"""Slack's end of Socket Mode."""

import asyncio
import json
from itertools import count

from aiohttp import WSMsgType, web

from bot.drill.standins.faults import cut
from bot.drill.standins.line import Reply
from bot.drill.standins.record import Json

PATH = "/slack/socket"
_PATIENCE = 15  # Slack allows 3 s, but a busy test machine must not turn an ack into a failure


class Socket:
    def __init__(self) -> None:
        self.connections = 0  # ever made
        self._open: list[tuple[web.WebSocketResponse, web.Request]] = []  # the newest is used
        self._live = asyncio.Event()
        self._acks: dict[str, asyncio.Future[Json]] = {}
        self._serial = count(1)
        self._tickets: set[str] = set()  # the addresses that have been given out, and not yet used
        self.dead_addresses = 0  # how many of the next ones will never take a connection

    def new_address(self) -> str:
        ticket = str(next(self._serial))
        if self.dead_addresses:
            self.dead_addresses -= 1
        else:
            self._tickets.add(ticket)
        return f"{PATH}?ticket={ticket}"

    async def serve(self, request: web.Request) -> web.WebSocketResponse:
        if (ticket := request.query.get("ticket", "")) not in self._tickets:
            raise web.HTTPForbidden
        self._tickets.remove(ticket)
        socket = web.WebSocketResponse(autoping=False)
        await socket.prepare(request)
        await socket.send_json({"type": "hello", "num_connections": len(self._open) + 1})
        link = (socket, request)
        self._open.append(link)
        self.connections += 1
        self._live.set()
        try:
            async for message in socket:
                if message.type == WSMsgType.PING and link in self._open:
                    await socket.pong(message.data)
                elif message.type == WSMsgType.TEXT:
                    ack = message.json()
                    if waiting := self._acks.pop(ack.get("envelope_id"), None):
                        waiting.set_result(ack.get("payload") or {})
        except ConnectionError:
            pass  # the bot went while we answered its ping
        finally:
            self._open = [other for other in self._open if other is not link]
            if not self._open:
                self._live.clear()
        return socket

    async def connected(self) -> None:
        """Returns once the bot holds a live socket."""
        await self._live.wait()

    async def send(self, kind: str, payload: Json, attempt: int) -> Reply:
        if not self._open:
            return Reply()
        envelope = f"envelope-{next(self._serial)}"
        ack = self._acks[envelope] = asyncio.get_running_loop().create_future()
        retry = {"retry_attempt": attempt, "retry_reason": "timeout" if attempt else ""}
        try:
            await self._open[-1][0].send_json(
                {"envelope_id": envelope, "type": kind, "payload": payload}
                | {"accepts_response_payload": kind != "events_api"}
                | retry
            )
            answer = await asyncio.wait_for(ack, _PATIENCE)
        except (ConnectionError, TimeoutError):
            return Reply()
        finally:
            self._acks.pop(envelope, None)
        return Reply(200, json.dumps(answer) if answer else "")

    def go_dead(self) -> list[tuple[web.WebSocketResponse, web.Request]]:
        """The sockets stay open but carry nothing, not even a pong."""
        dead, self._open = self._open, []
        self._live.clear()
        return dead

    def cut(self) -> None:
        """The connections break with no warning."""
        for _, request in self.go_dead():
            cut(request)

    async def refresh(self) -> None:
        """Asks the bot to reconnect, as Slack does every few hours."""
        for socket, _ in self.go_dead():
            await socket.send_json({"type": "disconnect", "reason": "refresh_requested"})
