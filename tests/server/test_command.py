"""Starting, running and stopping `wordseg-lm serve`."""

import http.client
import json
import os
import select
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.conftest import CORPUS, wordseg
from tests.server.running import REPAIRED, TYPED, serving, upload
from wordseg_lm.server import listening

# The papers' search takes many minutes over this.
ENDLESS = {
    "texts": [CORPUS.read_text("utf-8")] * 2000,
    "options": {"input": "unspaced", "search": "dictionary", "beam": 1000},
}
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def sent(server, body):
    """Return a connection on which a request has been sent, and not yet answered."""
    connection = http.client.HTTPConnection("127.0.0.1", int(server.port), timeout=120)
    connection.request("POST", "/v1/segment", json.dumps(body, ensure_ascii=False).encode())
    return connection


def workers_of(server):
    pid = server.process.pid
    return [int(child) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def cpu_seconds(pid):
    user_ticks = int(Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11])
    return user_ticks / os.sysconf("SC_CLK_TCK")


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_long_request_holds_up_no_short_one_and_ends_when_its_client_leaves(server):
    connection = sent(server, ENDLESS)
    for _ in range(20):
        assert server.client.get("/health").status_code == 200
        assert server.post("/v1/segment", texts=[TYPED])["results"][0]["text"] == REPAIRED
    assert select.select([connection.sock], [], [], 0)[0] == []
    connection.close()
    assert (
        len(server.post("/v1/segment", texts=[TYPED] * 200)["results"]) == 200
    )  # the one worker is free again


@on_linux
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_it_cleanly_even_during_a_request(number):
    with serving(start_new_session=True) as server:
        [worker] = workers_of(server)
        idle, connection = cpu_seconds(worker), sent(server, ENDLESS)
        wait_until(lambda: cpu_seconds(worker) > idle + 0.1)  # so it has the request
        (os.killpg if number == signal.SIGINT else os.kill)(server.process.pid, number)  # as a terminal does
        assert connection.getresponse().status == 503
        assert (server.stop(), Path(f"/proc/{worker}").exists()) == ((0, ""), False)


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_more_signals_while_it_stops_change_nothing(number):
    with serving() as server:
        while server.process.poll() is None:
            server.process.send_signal(number)
            time.sleep(0.002)
        assert server.stop() == (0, "")


@on_linux
def test_a_killed_worker_is_replaced(server):
    server.post("/v1/segment", texts=[TYPED] * 200)
    os.kill(*workers_of(server), signal.SIGKILL)
    wait_until(lambda: not workers_of(server))
    # The server may hear of the death only from this request.
    assert server.client.post("/v1/segment", json={"texts": [TYPED] * 200}).status_code in (200, 503)
    assert server.post("/v1/segment", texts=[TYPED] * 200)["results"][0]["text"] == REPAIRED


def test_it_writes_no_file_and_logs_nothing(tmp_path):
    with serving(cwd=tmp_path, env=os.environ | {"TMPDIR": str(tmp_path)}) as server:
        assert server.post("/page/review", file=upload("secret.txt", "English"))["warnings"]
        server.post(
            "/page/save-rules", rules=[{"old": "ہوگا", "new": "ہو گا", "accept": True}], as_workbook=True
        )
        assert (server.stop(), list(tmp_path.iterdir())) == ((0, ""), [])


def test_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}: the port is in use" in wordseg("serve", "--port", port, fails=True).err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--input", "ligatures", "--level", "written"], "use level word"),
        (["--words", "absent.txt"], "absent.txt"),
    ],
)
def test_a_bad_option_is_refused_before_it_listens(arguments, cause):
    assert cause in wordseg("serve", "--port", 0, *arguments, fails=True).err


def test_without_the_extra_it_says_how_to_get_it():
    code = "import sys, wordseg_lm.__main__ as cli; sys.modules['fastapi'] = None; sys.exit(cli.main())"
    done = subprocess.run(
        [sys.executable, "-c", code, "serve", "--port", "0"], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr.count("\n"), "pip install '.[serve]'" in done.stderr) == (1, 1, True)


@pytest.mark.parametrize(
    ("address", "warns"), [("0.0.0.0", True), ("192.0.2.1", True), ("127.0.0.1", False), ("::1", False)]
)
def test_any_address_but_loopback_gets_a_warning(capsys, address, warns):
    listening.warn_if_exposed(address)
    assert ("no login" in capsys.readouterr().err) == warns


@pytest.mark.skipif(os.name != "posix", reason="the browser is a shell script")
def test_open_starts_a_browser_at_the_page(tmp_path):
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\nprintf %s "$1" > "{opened}.new" && mv "{opened}.new" "{opened}"\n')
    browser.chmod(0o755)
    with serving("--open", env=os.environ | {"BROWSER": str(browser)}) as server:
        wait_until(opened.exists)
        assert opened.read_text() == server.url
