"""Filtering a corpus by perplexity, rescoring, and comparing recognisers."""

import json
import random

import jiwer
import pytest

from tests.conftest import CORPUS, wordseg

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


def error_rates(folder, references, hypotheses, *options):
    for name, lines in (("ref", references), ("hyp", hypotheses)):
        (folder / name).write_text("".join(f"{line}\n" for line in lines), "utf-8")
    report = wordseg("evaluate", folder / "ref", "--hypotheses", folder / "hyp", *options).out
    return [float(line.split()[-1]) for line in report.splitlines()[:2]]


def test_the_usual_rate_is_jiwer_s(tmp_path):
    chance, references = random.Random(0), CORPUS.read_text("utf-8").splitlines()
    hypotheses = [
        " ".join(chance.choice([word, word, word, "", "غلط", f"{word} اور"]) for word in line.split())
        for line in references
    ]
    usual, spacing_aside = error_rates(tmp_path, references, hypotheses)
    assert usual == pytest.approx(100 * jiwer.wer(references, hypotheses), abs=1e-3)
    assert 0 < spacing_aside <= usual


def test_spacing_alone_is_no_error_and_ids_pair_the_lines(tmp_path):
    rates = error_rates(tmp_path, ["a خوب صورت", "b شہر ہے"], ["b شہر ہے", "a خوبصورت"], "--ids")
    assert rates == [50, 0]


@pytest.mark.parametrize("start, warns", [("utt_1", True), ("1272-128104-0000", True), ("12", False)])
def test_ids_that_would_be_counted_as_words_get_a_warning(tmp_path, start, warns):
    (path := tmp_path / "text").write_text(f"{start} شہر ہیں\n", "utf-8")
    assert ("--ids" in wordseg("evaluate", path, "--hypotheses", path).err) == warns
