"""A request that is bad, too large or from elsewhere gets a 4xx that names the cause."""

import gzip
import http.client
import io
import json
import urllib.request
import zipfile

import pyarrow
import pyarrow.parquet
import pytest

from tests.server.running import TYPED, upload
from wordseg_lm.server import limits


def refusal(reply):
    return reply.status_code, reply.json()["detail"]


def with_options(**options):
    return json.dumps({"texts": ["a"], "options": options}).encode()


@pytest.mark.parametrize("padding", [0, 5000], ids=["short", "long"])
@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (b"", 400, "not JSON"),
        (b'{"texts": ["a"]', 400, "not JSON"),
        (b'{"texts": ["\xff"]}', 400, "not UTF-8"),
        (b'{"texts": ' + b"[" * 50 + b"]" * 50 + b"}", 400, "nested over 32"),
        (b"[" * 100_000, 400, "nested over 32"),
        (b'["a"]', 422, "the body: should be a JSON object"),
        (b"{}", 422, "texts: is missing"),
        (b'{"text": "a"}', 422, "text: there is no such member"),
        (b'{"texts": "a"}', 422, "texts: should be a valid list"),
        (b'{"texts": ["a", 1]}', 422, "texts[1]: should be a valid string"),
        (b'{"texts": [], "\\ud83d": 1}', 422, "unicode"),
        (b'{"texts": [], "offsets": "bytes"}', 422, "'utf-16'"),
        (b'{"texts": [], "tokens": "no"}', 422, "tokens"),
        (with_options(levle="word"), 422, "options.levle"),
        (with_options(level="words"), 422, "'written'"),
        (with_options(level="written", input="ligatures"), 422, "use level word"),
        (with_options(min_confidence=float("nan")), 422, "min_confidence"),
        (with_options(beam=10**9), 422, "1000"),
        *(
            (with_options(**{name: "a.txt"}), 422, "names a file")
            for name in ("model", "words", "channel", "decisions")
        ),
        (json.dumps({"texts": [""] * (limits.MAX_TEXTS + 1)}).encode(), 413, "100000"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_bad_body(server, body, status, cause, padding):
    given_status, message = refusal(server.client.post("/v1/segment", content=body + b" " * padding))
    assert (given_status, cause in message) == (status, True), message


@pytest.mark.parametrize(
    ("path", "status"),
    [("/v2/segment", 404), ("/docs", 404), ("/static/%2e%2e/app.py", 404), ("/v1/segment", 405)],
)
def test_a_wrong_route_lists_the_right_ones(server, path, status):
    given_status, message = refusal(server.client.get(path))
    assert (given_status, "POST /v1/segment" in message) == (status, True)


def test_a_large_body_is_refused_before_it_is_sent(server):
    connection = http.client.HTTPConnection("127.0.0.1", int(server.port), timeout=60)
    connection.request("POST", "/v1/segment", headers={"Content-Length": limits.MAX_API_BODY + 1})
    assert connection.getresponse().status == 413
    connection.close()


def test_a_large_body_is_refused_however_it_is_sent(server):
    chunks = [b" " * 1_000_000] * 25
    assert refusal(server.client.post("/v1/score", content=iter(chunks)))[0] == 413
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(
        urllib.error.HTTPError, match="413"
    ):  # this client asks for the connection to be closed
        without_proxy.open(f"{server.url}v1/score", b"".join(chunks))


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "site.example"}, 403),
        ({"Host": "localhost.site.example:8000"}, 403),
        ({"Host": "127.0.0.1.site.example"}, 403),
        ({"Origin": "https://site.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Host": "localhost:9000", "Origin": "http://localhost:9000"}, 200),  # through a tunnel
        ({"Host": "[::1]:8000", "Sec-Fetch-Site": "same-origin"}, 200),
    ],
    ids=str,
)
def test_the_host_and_the_origin_must_be_the_servers_own(server, headers, status):
    for reply in (
        server.client.post("/v1/segment", json={"texts": []}, headers=headers),
        server.client.get("/", headers=headers),
    ):
        assert (reply.status_code, "access-control-allow-origin" in reply.headers) == (status, False)


def test_a_link_to_the_page_can_be_followed_but_the_page_cannot_be_framed(server):
    reply = server.client.get("/", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"})
    assert reply.status_code == 200
    assert "frame-ancestors 'none'" in reply.headers["content-security-policy"]


def large_document():
    with zipfile.ZipFile(stored := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("word/document.xml", b" " * (limits.MAX_UNPACKED + 1))
    return stored.getvalue()


def large_table():
    """One long value, stored once, fills a column."""
    column = pyarrow.DictionaryArray.from_arrays([0] * 2000, ["a" * 100_000])
    pyarrow.parquet.write_table(pyarrow.table({"text": column}), stored := io.BytesIO(), store_schema=False)
    return stored.getvalue()


@pytest.mark.parametrize("route", ["/page/review", "/page/load-rules"])
@pytest.mark.parametrize(
    ("name", "make"),
    [("a.docx", large_document), ("a.txt.gz", lambda: gzip.compress(b" " * 10_000_000, 1) * 11)],
    ids=["zip", "gzip"],
)
def test_a_file_that_unpacks_hugely(server, route, name, make):
    status, message = refusal(server.client.post(route, json={"file": upload(name, make())}))
    assert (status, message.partition(";")[0]) == (413, f"{name}: unpacks to over 100,000,000 bytes")


@pytest.mark.parametrize(
    ("name", "make", "status", "cause"),
    [
        ("a.parquet", large_table, 413, "unpacks to over"),
        ("a.txt", lambda: "a line\n" * 800_000, 413, "5,000,000 characters"),
        ("a.json", lambda: '{"a": ' * 1000 + f'"{TYPED}"' + "}" * 1000, 422, "nested"),
        ("a.pdf", lambda: b"%PDF-1.7\n\xff\xfe", 422, "PDF"),
        ("a.docx", lambda: b"PK\x03\x04 word/document.xml", 422, "not a whole Word document"),
        ("a.parquet", lambda: b"PAR1\x15 cut short", 422, "Parquet"),
        ("a.txt.gz", lambda: gzip.compress(TYPED.encode())[:-9], 422, "damaged"),
    ],
)
def test_a_file_that_cannot_be_opened(server, name, make, status, cause):
    given_status, message = refusal(server.client.post("/page/review", json={"file": upload(name, make())}))
    assert (given_status, message.startswith(name), cause in message) == (status, True, True), message


def test_a_files_name_is_never_a_path(server, tmp_path):
    (path := tmp_path / "private.txt").write_text(TYPED, "utf-8")
    assert server.post("/page/review", file=upload(str(path), "x"))["texts"][0]["text"] == "x"


@pytest.mark.parametrize(
    ("replacement", "cause"),
    [
        ({"old": "دوسرا"}, "do not fit"),
        ({"end": 999}, "do not fit"),
        ({"edits": [[0, 1, "<"]]}, "do not fit"),
        ({"new": "<b>"}, "could break a file"),
    ],
)
def test_a_replacement_that_does_not_fit(server, replacement, cause):
    fitting = {"text": 0, "start": 0, "end": 2, "old": "یہ", "new": "وہ"}
    body = {"file": upload("a.html", f"<p>{TYPED}</p>"), "replacements": [fitting | replacement]}
    status, message = refusal(server.client.post("/page/write", json=body))
    assert (status, cause in message) == (422, True), message
