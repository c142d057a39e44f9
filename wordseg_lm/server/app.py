"""The routes, and their description in /openapi.json."""

from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Request, Response
from pydantic.json_schema import models_json_schema

from wordseg_lm.server import api, page_schemas, proofreading, schemas
from wordseg_lm.server.bodies import error_reply, json_reply
from wordseg_lm.server.exchange import Exchanges, response_of
from wordseg_lm.server.guard import Guard
from wordseg_lm.server.limits import MAX_API_BODY, MAX_PAGE_BODY
from wordseg_lm.server.service import Service
from wordseg_lm.server.workers import Task
from wordseg_lm.version import VERSION

Endpoint = Callable[..., Awaitable[Response]]

SEGMENT = Task(schemas.SegmentRequest, api.segment)
_API_ROUTES = {
    "segment": (SEGMENT, schemas.SegmentReply, "Repair the spacing of texts"),
    "score": (
        Task(schemas.ScoreRequest, api.score),
        schemas.ScoreReply,
        "Score texts with the language model",
    ),
}
_PAGE_TASKS = {
    "review": Task(page_schemas.ReviewRequest, proofreading.review),
    "write": Task(page_schemas.WriteRequest, proofreading.write),
    "load-rules": Task(page_schemas.LoadRulesRequest, proofreading.load_rules),
    "save-rules": Task(page_schemas.SaveRulesRequest, proofreading.save_rules),
}
_REFUSALS = {
    400: "The body is not JSON, or is nested too deeply",
    403: "The request names another host, or comes from another site's page",
    413: f"The body has over {MAX_API_BODY:,} bytes, or too many texts",
    422: "A member or an option is not allowed",
    503: "The server is stopping, or is out of memory",
}
# Python's `mimetypes` asks the registry on Windows, which often has a type for scripts that browsers refuse.
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_SCHEMA_PATH = "#/components/schemas/{model}"


def create_app(service: Service, exchanges: Exchanges, loopback_name: str | None) -> FastAPI:
    """Return the application. It has no /docs, since that page loads its scripts from elsewhere."""
    app = FastAPI(title="wordseg-lm", version=VERSION, docs_url=None, redoc_url=None, redirect_slashes=False)
    app.add_middleware(Guard, loopback_name=loopback_name)
    app.add_exception_handler(404, _no_such_route)
    app.add_exception_handler(405, _no_such_route)
    app.add_exception_handler(500, _own_fault)

    def task_endpoint(task: Task, max_body: int) -> Endpoint:
        # The body is taken as bytes, so that a long one is parsed by a worker and not in this process.
        async def endpoint(request: Request) -> Response:
            return await exchanges.answer(request, task, max_body)

        return endpoint

    health = _fixed(
        json_reply({"version": VERSION, "model": service.model.signature}).content, "application/json"
    )
    app.get(
        "/health",
        operation_id="health",
        summary="Name the release and the model",
        response_model=schemas.Health,
    )(health)
    app.head("/health", include_in_schema=False)(health)
    for name, (task, reply, summary) in _API_ROUTES.items():
        schema = {"$ref": _SCHEMA_PATH.format(model=task.schema.__name__)}
        app.post(
            f"/v1/{name}",
            operation_id=name,
            summary=summary,
            response_model=reply,
            responses={
                status: {"model": schemas.Problem, "description": why} for status, why in _REFUSALS.items()
            },
            openapi_extra={
                "requestBody": {"required": True, "content": {"application/json": {"schema": schema}}}
            },
        )(task_endpoint(task, MAX_API_BODY))
    for name, task in _PAGE_TASKS.items():
        app.add_route(f"/page/{name}", task_endpoint(task, MAX_PAGE_BODY), ["POST"])
    app.add_route(
        "/page/settings", _fixed(json_reply(proofreading.settings(service)).content, "application/json")
    )
    # Each file has a route of its own, so no part of a request is ever taken for a path.
    for file in Path(__file__).with_name("static").iterdir():
        if file.suffix in _MEDIA_TYPES:
            path = "/" if file.name == "index.html" else f"/static/{file.name}"
            app.add_route(path, _fixed(file.read_bytes(), _MEDIA_TYPES[file.suffix]))
    app.openapi()["components"]["schemas"] |= _request_schemas()  # FastAPI keeps this description
    return app


def _fixed(content: bytes, media_type: str) -> Endpoint:
    async def endpoint(_request: Request) -> Response:
        return Response(content, media_type=media_type)

    return endpoint


def _request_schemas() -> Any:
    _, described = models_json_schema(
        [(task.schema, "validation") for task, _, _ in _API_ROUTES.values()], ref_template=_SCHEMA_PATH
    )
    return described["$defs"]


async def _no_such_route(request: Request, error: Any) -> Response:
    routes = ", ".join(
        ["GET /", "GET /health", *(f"POST /v1/{name}" for name in _API_ROUTES), "GET /openapi.json"]
    )
    response = response_of(
        error_reply(error.status_code, f"there is no such route for {request.method}; use {routes}")
    )
    response.headers.update(error.headers or {})
    return response


async def _own_fault(_request: Request, _error: Exception) -> Response:
    return response_of(error_reply(500, "wordseg-lm failed on this request; its terminal shows where"))
