"""Filtering a corpus, and rescoring."""

import json
import pickle
import re

import pytest

from tests.conftest import build, run, wordseg
from wordseg_lm import Scorer

URDU = "حکومت نے اس مسئلے پر غور کرنے کا فیصلہ کیا ہے۔"
JUNK = ["Click here to log in", "12 34 56 78 90 11", "ہے پر کا نے غور اس کیا حکومت", "او کتاب را خواند و رفت"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_junk_has_a_higher_perplexity_than_urdu(jobs):
    records = "".join(json.dumps({"text": text}) + "\n" for text in [URDU, *JUNK])
    done = wordseg("score", "--field", "text", "--add", "ppl", "--jobs", jobs, stdin=records)
    urdu, *junk = (json.loads(line)["ppl"] for line in done.out.splitlines())
    assert len(junk) == len(JUNK) and 5 * urdu < min(junk)
    assert "quantiles" in done.err


def test_a_table_keeps_its_header_and_its_good_rows(tmp_path):
    (path := tmp_path / "a.csv").write_text(f"id,text\n1,{JUNK[0]}\n2,{URDU}\n", "utf-8")
    assert wordseg("score", path, "--field", "text", "--max-perplexity", 500).out == f"id,text\n2,{URDU}\n"


def test_a_word_bonus_favours_the_longer_hypothesis():
    lists = "a\tحکومت نے کہا\na\tحکو مت نے کہا\n"
    best = wordseg("score", "--rerank", "--nbest", 1, "--word-bonus", 50, stdin=lists).out
    assert best.endswith("حکو مت نے کہا\n")


SALAD = {
    "shuffled": "پر کا نے غور ہے اس کیا حکومت فیصلہ مسئلے کرنے",
    "keywords": "موبائل، قیمت، کرکٹ، موسم، نوکری، فلم، صحت، گاڑی",
    "a loop": "کرنے کا فیصلہ کیا " * 4,
    "numbers": "12 34 56 78 90 11 12 13",
    "random letters": "ژخقپ ٹظغچ ضڈفث قژگخ ظپٹغ چثڑض خغژپ ڈظقٹ",
}


@pytest.mark.parametrize("salad", SALAD.values(), ids=SALAD)
def test_fluency_drops_word_salad(salad):
    assert wordseg("score", "--min-fluency", 0.1, stdin=f"{salad}\n\n{URDU}\n").out == URDU + "\n"


def test_fluency_is_the_mean_gain_from_context(tmp_path):
    (model := tmp_path / "a.arpa").write_text(
        "\\data\\\nngram 1=4\nngram 2=2\n\n\\1-grams:\n-1\t<unk>\t0\n-99\t<s>\t0\n"
        "-1\t</s>\t0\n-2\tship\t0\n\n"
        "\\2-grams:\n-0.5\t<s> ship\n-0.25\t<unk> <unk>\n\n\\end\\\n"
    )
    assert Scorer(model).score("ship xx yy").fluency == 1.5 / 4


def test_a_score_is_still_six_items_and_keeps_its_fluency_when_pickled():
    score = Scorer().score(URDU)
    assert len(score) == 6 and pickle.loads(pickle.dumps(score)).fluency == score.fluency > 0.5


@pytest.mark.parametrize(
    ("options", "name", "figure"),
    [
        ("--add f=fluency", "f", "fluency"),
        ("--add fluency --min-fluency 0", "fluency", "fluency"),
        ("--add fluency", "fluency", "perplexity"),  # as it was released, but with a warning
        ("--add a=b", "a=b", "perplexity"),
    ],
)
def test_either_figure_can_be_added(options, name, figure):
    done = wordseg("score", "--field", "text", *options.split(), stdin=json.dumps({"text": URDU}))
    assert json.loads(done.out)[name] == round(getattr(Scorer().score(URDU), figure), 4)
    assert ("warning" in done.err) == (options == "--add fluency")


def test_blank_lines_move_no_quantile():
    dense, spaced = (
        wordseg("score", "--add", "p", stdin=gap.join([URDU, *JUNK])).err for gap in ("\n", "\n\n")
    )
    assert dense.partition(";")[2] == spaced.partition(";")[2] != ""


def test_unknown_words_that_pass_under_a_file_get_a_warning(tmp_path):
    build("export", "--binary", "-o", model := tmp_path / "words.bin")
    done = wordseg("score", "--model", model, "--max-perplexity", 100, stdin="qzx wvk jjq zzv\n")
    assert done.out and "mostly unknown" in done.err


@pytest.mark.parametrize(
    "options", ["", "--format jsonl", "--show words", "--technique all", "--min-fluency 0"]
)
def test_an_id_is_kept_and_not_scored(options):
    plain, with_id = (
        wordseg("score", *options.split(), *more, stdin=start + URDU).out
        for start, more in (("", []), ("utt-1 ", ["--ids"]))
    )
    assert "utt-1" in with_id
    assert re.sub(r'"id": "utt-1", |utt-1\s|^id\t', "", with_id) == plain


@pytest.mark.parametrize("command", [("wordseg-lm", "score"), ("lm-build", "arpa")])
def test_ids_that_would_be_taken_for_words_get_a_warning(command):
    assert "--ids" in run(*command, stdin="utt-1 a b\nutt-2 b a\n").err


def test_a_model_is_built_without_the_ids():
    assert (
        build("arpa", "--ids", stdin="u1 a b\nu2\nu3\tb a\n").out == build("arpa", stdin="a b\n\nb a\n").out
    )


def test_a_second_score_is_not_taken_for_text():
    assert "add up" in wordseg("score", "--rerank", stdin="u1\t-3\t-7.25\tہم گئے\n", fails=True).err


def test_a_weight_with_nothing_to_rerank_gets_a_warning():
    assert "--rerank" in wordseg("score", "--weight", 0.3, stdin=URDU).err
