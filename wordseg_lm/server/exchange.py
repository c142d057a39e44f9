"""One request from its first byte to its reply: the limit on its size, and giving up on it."""

import asyncio
import math

import anyio
from fastapi import Request, Response

from wordseg_lm.errors import WordsegError
from wordseg_lm.server.bodies import Reply, error_reply
from wordseg_lm.server.guard import Message, Receive, Send
from wordseg_lm.server.workers import Task, Workers

GRACE_SECONDS = 2  # for the requests in hand, once the server is told to stop


def response_of(reply: Reply) -> Response:
    return Response(reply.content, reply.status, media_type="application/json")


class _EarlyRefusal(Response):
    """A reply that is sent at once, though its request is still arriving.

    The rest of the request is then discarded for a while. Many clients read nothing until they have sent
    everything, and would see only a broken connection if it were closed.
    """

    async def __call__(self, _scope: Message, receive: Receive, send: Send) -> None:
        await send({"type": "http.response.start", "status": self.status_code, "headers": self.raw_headers})
        await send({"type": "http.response.body", "body": self.body, "more_body": True})
        with anyio.move_on_after(GRACE_SECONDS):
            while (await receive()).get("more_body"):
                pass
        await send({"type": "http.response.body"})


class Exchanges:
    """The requests in hand. One is dropped when its client leaves, or soon after the server is stopped."""

    def __init__(self, workers: Workers) -> None:
        self.workers = workers
        self._scopes: set[anyio.CancelScope] = set()
        self._deadline = math.inf

    def stop(self) -> None:
        """Set a deadline for the requests in hand, and for any that has arrived but is not yet begun."""
        self._deadline = anyio.current_time() + GRACE_SECONDS
        for scope in self._scopes:
            scope.deadline = self._deadline

    async def answer(self, request: Request, task: Task, max_body: int) -> Response:
        self._scopes.add(scope := anyio.CancelScope(deadline=self._deadline))
        try:
            with scope:
                return await self._answer(request, task, max_body, scope)
        except WordsegError as error:
            return response_of(error_reply(getattr(error, "status", 422), str(error)))
        finally:
            self._scopes.remove(scope)
        return response_of(error_reply(503, "the server is stopping; send the request again later"))

    async def _answer(
        self, request: Request, task: Task, max_body: int, scope: anyio.CancelScope
    ) -> Response:
        chunks, size, is_unfinished = [], 0, True
        declared_size = int(request.headers.get("content-length", 0))
        while is_unfinished and max(size, declared_size) <= max_body:
            message = await request.receive()
            chunks.append(message.get("body", b""))
            size, is_unfinished = size + len(chunks[-1]), message.get("more_body", False)
        if max(size, declared_size) > max_body:
            refusal = error_reply(413, f"the body has over {max_body:,} bytes; send less at a time")
            return (
                _EarlyRefusal(*refusal, media_type="application/json")
                if is_unfinished
                else response_of(refusal)
            )
        content = b"".join(chunks)
        if reply := self.workers.quick_reply(task, content):
            return response_of(reply)
        watcher = asyncio.ensure_future(request.receive())  # after the body, only a disconnection arrives
        watcher.add_done_callback(lambda _: scope.cancel())
        try:
            return response_of(await self.workers.reply(task, content))
        finally:
            watcher.cancel()
