"""The HTTP API gives what the Python API gives."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.conftest import CORPUS, MISREAD
from tests.server.running import REPAIRED, TYPED, serving
from wordseg_lm import Change, Scorer, Segmenter, Token, WordScore, __version__
from wordseg_lm.options import OPTION_NAMES
from wordseg_lm.server import schemas
from wordseg_lm.server.offsets import Utf16Offsets

TEXTS = [TYPED, "", f"😀 {TYPED}\r\n\nكتاب ، {TYPED}", "English"]
LONG = [CORPUS.read_text("utf-8").replace("ے ", "ے") * 3]  # a worker answers this
OPTIONS = [
    {},
    {"level": "morpheme"},
    {"input": "unspaced", "level": "word"},
    {"canonical": True, "punctuation": True},
    {"min_confidence": 1},
    {"search": "dictionary", "rank": "w3", "beam": 5},
]


def in_python(segmenter, text, options):
    options = {"level": "written"} | options
    return {
        "text": segmenter.segment(text, **options),
        "changes": [change._asdict() for change in segmenter.changes(text, **options)],
        "tokens": [token._asdict() for token in segmenter.tokenize(text, **options)],
    }


def test_health_names_the_release_and_the_model(server):
    health = server.client.get("/health").json()
    assert (set(health), health["version"]) == ({"version", "model"}, __version__)
    assert server.client.head("/health").status_code == 200


def test_a_text_is_repaired_at_level_written_and_has_no_tokens_unless_asked(server):
    [result] = server.post("/v1/segment", texts=[TYPED])["results"]
    assert (set(result), result["text"]) == ({"text", "changes"}, REPAIRED)
    assert [(change["start"], change["old"], change["new"]) for change in result["changes"]] == [
        (12, "", " "),
        (32, " ", ""),
    ]


@pytest.mark.parametrize("texts", [TEXTS, LONG], ids=["short", "long"])
@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_results_are_those_of_python(server, segmenter, texts, options):
    results = server.post("/v1/segment", texts=texts, options=options, tokens=True)["results"]
    assert results == [in_python(segmenter, text, options) for text in texts]


def test_mending_implies_ocr(server, segmenter):
    results = server.post("/v1/segment", texts=[MISREAD], options={"mend": True}, tokens=True)["results"]
    assert results == [in_python(segmenter, MISREAD, {"mend": True})]


def test_input_without_spacing_gets_level_word(server):
    [result] = server.post("/v1/segment", texts=["یہکتابہے"], options={"input": "unspaced"})["results"]
    assert result["text"] == "یہ کتاب ہے"


def test_no_request_affects_another(server, segmenter):
    cases = [(texts, options) for texts in (TEXTS, LONG) for options in OPTIONS[:5]] * 2

    def results(case):
        return server.post("/v1/segment", texts=case[0], options=case[1], tokens=True)["results"]

    with ThreadPoolExecutor(6) as pool:
        for (texts, options), answered in zip(cases, pool.map(results, cases)):
            assert answered == [in_python(segmenter, text, options) for text in texts]


def test_utf16_offsets_count_an_emoji_twice(server):
    text = f"😀😀 {TYPED}\n😀 {TYPED}"
    [result] = server.post("/v1/segment", texts=[text], tokens=True, offsets="utf-16")["results"]

    def span(of):
        return text.encode("utf-16-le")[2 * of["start"] : 2 * of["end"]].decode("utf-16-le")

    assert [span(change) for change in result["changes"]] == ["", " ", "", " "]
    assert [span(token).replace(" ", "") for token in result["tokens"]] == [
        t["text"] for t in result["tokens"]
    ]


@given(st.text("a😀ب", max_size=8))
def test_offsets_convert_both_ways(text):
    offsets = Utf16Offsets(text)
    for offset in range(len(text) + 1):
        units = len(text[:offset].encode("utf-16-le")) // 2
        assert (offsets.from_code_points(offset), offsets.to_code_points(units)) == (units, offset)


@pytest.mark.parametrize("route", ["/v1/segment", "/v1/score"])
def test_half_an_emoji_and_a_null_are_text_like_any_other(server, route):
    reply = server.client.post(route, content=json.dumps({"texts": [f"\ud83d \0 {TYPED}"]}))
    [result] = json.loads(reply.content.decode("utf-8"))["results"]
    assert result["text"] == f"\ud83d \0 {REPAIRED}" if route == "/v1/segment" else result["log10"] < 0


@pytest.mark.parametrize("texts", [TEXTS, LONG], ids=["short", "long"])
def test_scores_are_those_of_python(server, texts):
    for result, score in zip(
        server.post("/v1/score", texts=texts)["results"], map(Scorer().score, texts), strict=True
    ):
        assert result.pop("fluency") == score.fluency
        assert tuple(WordScore(**word) for word in result.pop("words")) == score.words
        assert result == {name: getattr(score, name) for name in score._fields[:-1]}


def test_the_flags_are_defaults_that_a_request_may_overrule(tmp_path):
    (table := tmp_path / "decisions.tsv").write_text("old\tnew\taccept\nمیرےپاس\tمیرے پاس\tno\n", "utf-8")
    (words := tmp_path / "words.txt").write_text("ٹمبکڑو\n", "utf-8")
    texts = [f"{TYPED} كتاب ٹمبکڑو", *LONG]
    own = Segmenter(words=words, decisions=table, normalize=True)
    with serving(
        "--decisions", table, "--words", words, "--normalize", "--level", "word", "--jobs", 2
    ) as server:
        for options in ({}, {"normalize": False, "level": "written"}):
            for batch in (texts[:1], texts):
                results = server.post("/v1/segment", texts=batch, options=options, tokens=True)["results"]
                assert results == [in_python(own, text, {"level": "word"} | options) for text in batch]
                assert "میرےپاس" in results[0]["text"]


def test_the_description_is_whole_and_true(server):
    description = server.client.get("/openapi.json").json()
    assert set(description["paths"]) == {"/health", "/v1/segment", "/v1/score"}
    described = description["components"]["schemas"]
    references = json.dumps(description).split('"#/components/schemas/')[1:]
    assert {reference.partition('"')[0] for reference in references} == set(described)
    assert set(described["RepairOptions"]["properties"]) == set(OPTION_NAMES) - {"channel", "decisions"}
    for kind in (Change, Token, WordScore):
        assert set(described[kind.__name__]["properties"]) == set(kind._fields)
    schemas.SegmentReply.model_validate(server.post("/v1/segment", texts=TEXTS, tokens=True), strict=True)
    schemas.ScoreReply.model_validate(server.post("/v1/score", texts=TEXTS), strict=True)
