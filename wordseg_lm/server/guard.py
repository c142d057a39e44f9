"""Refusing the requests that another site's page can make a browser send, and confining our own page."""

import ipaddress
import re
from collections.abc import Awaitable, Callable, MutableMapping
from typing import Any

from fastapi import Response
from fastapi.datastructures import Headers

from wordseg_lm.server.bodies import error_reply

Message = MutableMapping[str, Any]  # the types of ASGI
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Application = Callable[[Message, Receive, Send], Awaitable[None]]

_HOST_AND_PORT = re.compile(r"(?:\[([^\]]*)\]|([^:]*))(?::\d*)?")
_REPLY_HEADERS = [
    (
        b"content-security-policy",
        b"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        b"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
    ),
    (b"x-content-type-options", b"nosniff"),
    (b"cache-control", b"no-store"),
]


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Guard:
    """ASGI middleware. `loopback_name` is the --host of a server on the loopback address, or else None.

    Such a server has no other names. So a request under another name comes from a page whose site has
    pointed its own name at this machine, which is called DNS rebinding.
    """

    def __init__(self, app: Application, loopback_name: str | None) -> None:
        self._app, self._loopback_name = app, loopback_name

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_REPLY_HEADERS]
            await send(message)

        app = self._app
        if scope["type"] == "http" and (reason := self._reason_to_refuse(scope)):
            app = Response(*error_reply(403, reason), media_type="application/json")
        await app(scope, receive, send_with_headers)

    def _reason_to_refuse(self, scope: Message) -> str | None:
        headers = Headers(scope=scope)
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        if self._loopback_name is not None:
            match = _HOST_AND_PORT.fullmatch(host)
            name = (match[1] or match[2] or "") if match else ""
            if not is_loopback(name) and name != self._loopback_name.lower():
                return "the Host header names another host than this one; use localhost or 127.0.0.1"
        # Following a link to the page gives the other site nothing.
        follows_link = (scope["method"], scope["path"], headers.get("sec-fetch-dest")) == (
            "GET",
            "/",
            "document",
        )
        is_other_site = headers.get("sec-fetch-site") in ("cross-site", "same-site") and not follows_link
        if is_other_site or (origin is not None and origin.lower().partition("://")[2] != host):
            return "the request's Origin is another site's page; use this server's own page, or a program"
        return None
