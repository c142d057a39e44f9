"""Starting `wordseg-lm serve` on the loopback address, and talking to it."""

import base64
import re
import subprocess
import tempfile
from contextlib import contextmanager

import httpx

from tests.conftest import BIN

# A missing space and a stray one, each of them sure.
TYPED, REPAIRED = "یہ کتاب میرےپاس ہے اور مجھے معلو م ہے", "یہ کتاب میرے پاس ہے اور مجھے معلوم ہے"


class Server:
    def __init__(self, process, error_file):
        self.process, self._error_file, first_line = process, error_file, process.stdout.readline()
        assert first_line, self.stop()
        self.url, self.port = re.search(r"http://\S+:(\d+)/", first_line).group(0, 1)
        self.client = httpx.Client(base_url=self.url, trust_env=False, timeout=120)

    def post(self, route, **body):
        """Return the JSON of a reply that must be a success."""
        reply = self.client.post(route, json=body)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def stop(self):
        """Return the exit status, and all that was written after the first line."""
        self.process.terminate()
        output, _ = self.process.communicate(timeout=60)
        self._error_file.seek(0)
        return self.process.returncode, output + self._error_file.read().decode()


@contextmanager
def serving(*arguments, port=0, **options):
    command = [BIN / "wordseg-lm", "serve", "--port", str(port), *map(str, arguments)]
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, text=True, **options) as process,
    ):
        try:
            server = Server(process, errors)
            with server.client:
                yield server
        finally:
            process.terminate()


def upload(name, content):
    """Return a file as the page sends it."""
    data = content.encode() if isinstance(content, str) else content
    return {"name": name, "content": base64.b64encode(data).decode()}


@contextmanager
def chromium(path):
    from playwright.sync_api import sync_playwright

    offline = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
    ]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-gpu", "--no-first-run", *offline]
        )
