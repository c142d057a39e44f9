"""Answering requests in other processes, so that a long one holds up neither /health nor a short one."""

import pickle
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import anyio
import anyio.to_process

from wordseg_lm.errors import WordsegError, is_out_of_memory
from wordseg_lm.server.bodies import Reply, error_reply, json_reply, parse_body
from wordseg_lm.server.schemas import RequestBody, ScoreRequest, SegmentRequest
from wordseg_lm.server.service import Service
from wordseg_lm.signals import leave_signals_to_parent

# A body of so many bytes takes a few milliseconds, and handing it over would add much to that.
_SHORT_BODY = 4000
_NO_MEMORY = "the request needs more memory than there is; send less at a time, or lower --jobs"


class Task(NamedTuple):
    """What a route does: the schema of its body, and the function that returns its reply's JSON."""

    schema: type[RequestBody]
    function: Callable[[Service, Any], object]

    def reply(self, service: Service, content: bytes) -> Reply:
        try:
            return json_reply(self.function(service, parse_body(content, self.schema)))
        except WordsegError as error:
            return error_reply(getattr(error, "status", 422), str(error))


class Workers:
    """Up to `jobs` processes. Each starts when it is needed, and is killed if its request is dropped."""

    def __init__(self, service: Service, jobs: int) -> None:
        self._service, self._pickled_service = service, pickle.dumps(service)
        self._limiter = anyio.CapacityLimiter(jobs)

    def quick_reply(self, task: Task, content: bytes) -> Reply | None:
        """Answer in this process, or return None if that might take long."""
        if len(content) > _SHORT_BODY or not issubclass(task.schema, ScoreRequest):
            return None
        request = parse_body(content, task.schema)
        if isinstance(request, SegmentRequest):
            options = self._service.options(request.options)
            if any(map(options.get, ("mend", "rank", "beam"))) or options.get("search") == "dictionary":
                return None
        return json_reply(task.function(self._service, request))

    async def reply(self, task: Task, content: bytes) -> Reply:
        try:
            return await anyio.to_process.run_sync(
                _reply, self._pickled_service, task, content, cancellable=True, limiter=self._limiter
            )
        except anyio.BrokenWorkerProcess:
            return error_reply(503, "a worker process was killed, perhaps for lack of memory; try again")
        except Exception as error:
            if is_out_of_memory(error):
                return error_reply(503, _NO_MEMORY)
            raise


@lru_cache(1)
def _worker_service(pickled_service: bytes) -> Service:
    leave_signals_to_parent()
    service: Service = pickle.loads(pickled_service)
    return service


def _reply(pickled_service: bytes, task: Task, content: bytes) -> Reply:
    return task.reply(_worker_service(pickled_service), content)
