import gzip
import json

import pytest

from tests.conftest import build, wordseg, zwnj

ARPA = """\\data\\
ngram 1=5
ngram 2=3

\\1-grams:
-2\t<unk>\t0
-99\t<s>\t-0.5
-1\t</s>\t0
-0.5\ta\t-0.25
-0.75\tb\t0

\\2-grams:
-0.125\t<s> a
-0.25\ta b
-0.5\tb </s>

\\end\\
"""


@pytest.fixture(params=["arpa", "gzip", "trailing spaces", "binary"])
def model(request, tmp_path):
    path = tmp_path / "model"
    path.write_bytes(gzip.compress(ARPA.encode()) if request.param == "gzip" else ARPA.encode())
    if request.param == "trailing spaces":
        path.write_text(ARPA.replace(":\n", ": \n"))
    if request.param == "binary":
        build("binary", path, path := tmp_path / "model.bin")
    return path


def records(*arguments, stdin):
    return list(
        map(json.loads, wordseg("score", "--format", "jsonl", *arguments, stdin=stdin).out.splitlines())
    )


def test_scores_can_be_checked_on_paper(model):
    first, second, last = records("--model", model, "--show", "words", stdin="a b\na <s>\n")
    assert first["log10"] == -0.125 - 0.25 - 0.5
    assert [list(word.values()) for word in second["words"]] == [
        ["a", -0.125, 2, False],
        ["<s>", -0.25 - 2, 1, True],
        ["</s>", -1, 1, False],
    ]
    expected = {
        "log10": -4.25,
        "tokens": 6,
        "unknown": 1,
        "perplexity": 10 ** (4.25 / 6),
        "perplexity_known": 10 ** (2 / 5),
    }
    assert last["total"] == pytest.approx(expected, abs=1e-4)


def test_text_output(model):
    lines = wordseg("score", "--model", model, "--no-edges", stdin="a b\n").out.splitlines()
    assert lines[0] == "-0.75\t2\t0\t2.3714\t2.3714\ta b"
    assert lines[2] == "Perplexity including OOVs:\t2.3714"


def test_reranking_adds_the_weighted_model_score(model):
    lists = "u1\t0\tb a\nu1\t-1\ta b\nu2\ta\n"
    assert (
        wordseg("score", "--model", model, "--rerank", "--nbest", 1, stdin=lists).out
        == "u1\t-1.875\ta b\nu2\t-1.375\ta\n"
    )
    assert wordseg("score", "--model", model, "--rerank", "--weight", 0.1, stdin=lists).out.startswith(
        "u1\t-0.3\tb a\n"
    )


def test_a_folder_normalises_text_as_its_corpus_was():
    plain, odd, _ = records(stdin=zwnj("وہ 12 دولت مند تھے\nوہ ۹۹ دَولت_مند تھے۔\n"))
    assert (plain["log10"], plain["unknown"]) == (odd["log10"], 0)


def test_every_technique_prefers_the_right_segmentation():
    right, wrong = records("--technique", "all", stdin="حکومت نے فیصلہ کیا\nحکو مت نے فیصلہ کیا\n")
    assert [right[name] > wrong[name] for name in right if name != "text"] == [True] * 12


@pytest.mark.parametrize("content", ["not a model\n", ARPA[:90], ""], ids=range(3))
def test_a_file_that_is_no_model_is_refused(tmp_path, content):
    (tmp_path / "bad").write_text(content)
    assert str(tmp_path / "bad") in wordseg("score", "--model", tmp_path / "bad", fails=True).err


def test_a_bad_list_names_its_line():
    assert "line 2" in wordseg("score", "--rerank", stdin="u\ta\nu\tx\ta\n", fails=True).err


@pytest.mark.parametrize("options", [[], ["--tokenised"]])
def test_garbage_loses_to_a_real_sentence(options):
    real = "حکومت نے کل ایک نیا قانون منظور کر لیا"
    assert wordseg(
        "score", "--rerank", "--nbest", 1, *options, stdin=f"u\tقثصضطظغعفق\nu\t{real}\n"
    ).out.endswith(real + "\n")


def test_the_penalty_for_unknown_words_can_be_set(model):
    assert (
        wordseg("score", "--model", model, "--rerank", "--unknown-penalty", 5, stdin="u\tz\n").out
        == "u\t-8.5\tz\n"
    )


def test_an_unknown_word_pays_for_its_spelling():
    [likely, unlikely, _] = records(stdin="کولیسینکوف\nقثصضطظغعفق\n")
    [plain, _] = records("--tokenised", stdin="کولیسینکوف\n")
    assert plain["log10"] > likely["log10"] > unlikely["log10"]


def test_text_is_tokenised_as_the_corpus_was():
    text = "ہم نے 3 4 میںیہ دیکھا ۔ وہ ABC DEF تھے\n"
    words = [word["word"] for word in records("--show", "words", stdin=text)[0]["words"]]
    assert words == build("clean", "-", stdin=text).out.replace("\n", " </s> ").split()


def test_a_tab_in_the_text_adds_no_column():
    assert wordseg("score", stdin="ہم\tتم\n").out.splitlines()[0].count("\t") == 5
    assert wordseg("segment", "--nbest", 1, stdin="ہم\tتم\n").out.count("\t") == 2
