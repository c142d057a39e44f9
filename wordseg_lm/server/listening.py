"""Opening the port, serving on it, and stopping."""

import asyncio
import errno
import os
import socket
import threading
import webbrowser
from contextlib import AbstractContextManager

import uvicorn

from wordseg_lm.errors import OptionError, report
from wordseg_lm.server.app import SEGMENT, create_app
from wordseg_lm.server.exchange import GRACE_SECONDS, Exchanges
from wordseg_lm.server.guard import is_loopback
from wordseg_lm.server.service import Service
from wordseg_lm.server.workers import Workers
from wordseg_lm.signals import ending_on_signals

_REMEDIES = {
    errno.EADDRINUSE: "the port is in use; stop the program that has it, or choose another with --port",
    errno.EACCES: "the port is not open to this user; choose one above 1023 with --port",
}
_WARM_UP = '{"texts": ["یہ کتاب ہے"]}'.encode()


def open_port(host: str, port: int) -> socket.socket:
    try:
        family, kind, protocol, _, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        listener = socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        remedy = _REMEDIES.get(getattr(error, "errno", 0), "give --host an address of this machine")
        raise OptionError(f"cannot listen on {host}, port {port}: {remedy}") from None
    # asyncio turns off Nagle's delay, of 40 ms a reply, only on a socket that names its protocol.
    return socket.socket(family, kind, protocol, listener.detach())


def warn_if_exposed(address: str) -> None:
    """Warn, even under --quiet, if other machines may reach the address."""
    if not is_loopback(address):
        report(
            f"warning: the server has no login, so anyone who can reach {address} can use it; "
            "put it behind a proxy that has one, or drop --host"
        )


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, exchanges: Exchanges, url: str, opens_page: bool) -> None:
        super().__init__(config)
        self._exchanges, self._url, self._opens_page = exchanges, url, opens_page

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await self._exchanges.workers.reply(SEGMENT, _WARM_UP)  # so that the first user waits for no worker
        self._exchanges.workers.quick_reply(SEGMENT, _WARM_UP)
        await super().startup(sockets)
        print(f"Serving on {self._url} (Ctrl-C stops it)", flush=True)
        if self._opens_page:  # some browsers do not return until they are closed
            threading.Thread(target=self._open_page, daemon=True).start()

    def _open_page(self) -> None:
        if not webbrowser.open(self._url):
            report(f"found no browser to start; open {self._url} in one")

    def capture_signals(self) -> AbstractContextManager[None]:  # type: ignore[override]
        """Take a signal as the ordinary end. uvicorn would raise it again, and cut short on a second one."""
        return ending_on_signals(lambda: setattr(self, "should_exit", True))

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._exchanges.stop()
        await super().shutdown(sockets)


def serve(service: Service, host: str, port: int, jobs: int, opens_page: bool) -> None:
    """Answer requests until Ctrl-C or SIGTERM."""
    with open_port(host, port) as listener:
        address, port = listener.getsockname()[:2]
        warn_if_exposed(address)
        name = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, host)
        url = f"http://[{name}]:{port}/" if ":" in name else f"http://{name}:{port}/"
        os.environ["PYTHONSAFEPATH"] = "1"  # a worker must import nothing from the current folder

        async def run() -> None:
            exchanges = Exchanges(Workers(service, jobs))
            config = uvicorn.Config(
                create_app(service, exchanges, host if is_loopback(address) else None),
                log_level="error",
                access_log=False,
                lifespan="off",
                ws="none",
                proxy_headers=False,
                server_header=False,
                timeout_keep_alive=75,  # seconds; most clients give up an idle connection sooner
                timeout_graceful_shutdown=2 * GRACE_SECONDS,
            )
            await _Server(config, exchanges, url, opens_page).serve([listener])

        asyncio.run(run())
