"""`make bench-server`: the API beside the same calls in Python, its memory, and the page with a book.

Memory is read from /proc, so this runs only on Linux. The page needs Playwright and Chromium.
"""

import argparse
import http.client
import itertools
import json
import random
import shutil
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.benchmarks.corpora import Corpora, write_lines
from tests.benchmarks.running import print_table
from tests.server.running import chromium, serving
from wordseg_lm import Segmenter

BOOK_WORDS, BATCH_TEXTS, ROUNDS = 100_000, 2000, 5
MIXED_OPTIONS = [
    {},
    {"level": "word"},
    {"level": "morpheme", "punctuation": True},
    {"level": "compound", "normalize": True},
    {"canonical": True},
    {"respell": True},
    {"input": "ocr"},
    {"input": "ligatures"},
    {"input": "unspaced"},
    {"rank": "w3"},  # which a worker answers
]
_ANSWER_AND_PAINT = """async () => {
    const start = performance.now();
    document.getElementById("accept").click();
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now() - start;
}"""


class Client:
    """One connection, with the least that a client can do, so that the times are the server's."""

    def __init__(self, server):
        self._connection = http.client.HTTPConnection("127.0.0.1", int(server.port))

    def call(self, path, body=None):
        content = body and json.dumps(body, ensure_ascii=False).encode()
        self._connection.request("POST" if body else "GET", path, content)
        reply = self._connection.getresponse()
        answer = json.load(reply)
        assert reply.status == 200, answer
        return answer


def seconds(function, *arguments):
    start = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - start


def batch_rows(server, texts):
    """The runs take turns, so that a busy machine slows all alike."""
    client, segmenter = Client(server), Segmenter(level="written")
    runs = {
        "server": lambda: client.call("/v1/segment", {"texts": texts}),
        "`segment` and `changes`": lambda: [
            (segmenter.segment(text), segmenter.changes(text)) for text in texts
        ],
        "`changes` alone": lambda: [segmenter.changes(text) for text in texts],
    }
    best = dict(zip(runs, map(min, zip(*([seconds(run) for run in runs.values()] for _ in range(ROUNDS))))))
    for name in list(runs)[1:]:
        yield f"a batch's speed, as % of {name} in Python", 100 * best[name] / best["server"], "80 or more"


def latency_rows(server, texts):
    client = Client(server)
    pairs = [
        (seconds(client.call, "/health"), seconds(client.call, "/v1/segment", {"texts": [text]}))
        for text in texts
    ]
    health, sentence = map(statistics.median, zip(*pairs))
    yield "`/health`, median ms", 1000 * health, ""
    yield "one sentence, median ms", 1000 * sentence, ""
    yield "one sentence, in times `/health`", sentence / health, "3 or less"


def long_request_rows(server, texts):
    client, waits = Client(server), []
    with ThreadPoolExecutor(1) as pool:
        long_request = pool.submit(Client(server).call, "/v1/segment", {"texts": texts})
        while not long_request.done():
            waits.append(seconds(client.call, "/health"))
            time.sleep(0.02)
    long_request.result()
    yield "`/health` during a long request, median ms", 1000 * statistics.median(waits), ""


def megabytes(server):
    """Return the proportional set size of the server and its workers, which counts shared pages once."""
    pid = server.process.pid
    processes = [pid, *Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]
    sizes = (Path(f"/proc/{process}/smaps_rollup").read_text().partition("Pss:")[2] for process in processes)
    return sum(int(size.split()[0]) for size in sizes) / 1024


def memory_rows(server, texts, requests):
    client, choice = Client(server), random.Random(0)
    for number, text in zip(range(1, requests + 1), itertools.cycle(texts)):
        options = choice.choice(MIXED_OPTIONS) | (
            {"min_confidence": choice.random()} if number % 50 == 0 else {}
        )
        if number % 10 == 0 and number % 50:
            client.call("/v1/score", {"texts": [text]})
        else:
            client.call("/v1/segment", {"texts": [text], "options": options, "tokens": number % 3 == 0})
        if number in (requests // 20, requests // 4, requests // 2, 3 * requests // 4, requests):
            yield f"MB after {number:,} requests with mixed options", megabytes(server), "bounded"


def page_rows(server, sentences, browser_path):
    paragraphs = [" ".join(sentences[start : start + 5]) for start in range(0, len(sentences), 5)]
    with tempfile.TemporaryDirectory() as folder, chromium(browser_path) as browser:
        page = browser.new_page()
        page.goto(server.url)
        page.wait_for_selector("#pasted")
        book = write_lines(Path(folder) / "book.txt", paragraphs)

        def show():
            page.set_input_files("#file", book)
            page.wait_for_selector("mark[aria-current]")

        yield f"a book of {BOOK_WORDS:,} words shows, s", seconds(show), "5 or less"
        yield (
            "an answer shows, median ms",
            statistics.median(page.evaluate(_ANSWER_AND_PAINT) for _ in range(50)),
            "",
        )


def rows(corpora, requests):
    sentences = corpora.sample(BOOK_WORDS, 100)
    with serving() as server:
        if browser_path := shutil.which("chromium"):
            yield from page_rows(server, sentences, browser_path)
        yield from batch_rows(server, sentences[:BATCH_TEXTS])
        yield from latency_rows(server, sentences[-BATCH_TEXTS:])
        yield from long_request_rows(server, sentences)
    with serving() as server:
        yield from memory_rows(server, corpora.sample(15 * requests, 5), requests)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", help="the corpus folder")
    parser.add_argument("--requests", type=int, default=200_000, help="over how many to measure memory")
    args = parser.parse_args()
    print_table(["measure", "value", "target"], rows(Corpora(args.data), args.requests))
