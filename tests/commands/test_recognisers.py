"""Comparing a recogniser's transcripts with their references."""

import json
import random

import jiwer
import pytest

from tests.conftest import CORPUS, wordseg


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


def report(folder, references, hypotheses, *options, **how):
    for name, text in (("ref", references), ("hyp", hypotheses)):
        (folder / name).write_text(text, "utf-8")
    arguments = folder / "ref", "--hypotheses", folder / "hyp", "--format", "json", *options
    done = wordseg("evaluate", *arguments, **how)
    return done.err or json.loads(done.out)


def test_the_kinds_of_error_and_the_character_rate_are_jiwer_s(tmp_path):
    chance, references = random.Random(1), CORPUS.read_text("utf-8").splitlines()
    hypotheses = [
        " ".join(chance.choice([word, word, word[1:], "غلط", f"{word} اور"]) for word in line.split()[1:])
        for line in references
    ]
    found = report(tmp_path, "\n".join(references), "\n".join(hypotheses))
    theirs, kinds = jiwer.process_words(references, hypotheses), ("substitutions", "deletions", "insertions")
    assert [found[kind] for kind in kinds] == [getattr(theirs, kind) for kind in kinds]
    assert found["CER"] == pytest.approx(100 * jiwer.cer(references, hypotheses), abs=1e-3)


def manifest(*records):
    return "".join(json.dumps(record) + "\n" for record in records)


NEMO = manifest(
    *({"audio_filepath": key, "text": "a b", "pred_text": text} for key, text in ["1a", ("2", "a b")])
)
FORMATS = {
    "manifests in two orders": (
        manifest({"id": "u1", "text": "a b"}, {"id": "u2", "text": "c d"}),
        manifest({"id": "u2", "text": "c d"}, {"id": "u1", "text": "a"}),
    ),
    "one manifest with both": (NEMO, NEMO),
    "a named member": (
        manifest({"said": "a b c d"}),
        manifest({"heard": "a b c"}),
        "--field=said",
        "--field=heard",
    ),
    "trn": ("a b (s_1)\nc d (s_2)\n", "c d (s_2)\na (s_1)\n"),
    "reranked lists and Kaldi's text": ("u1 a b\nu2 c d\n", "u2\t-1\tc d\nu2\t-2\tx\nu1\t-3.5\ta\n", "--ids"),
    "reranked lists and plain lines": ("a b\nc d\n", "u1\t-3.5\ta\nu2\t-1\tc d\n"),
}


@pytest.mark.parametrize("given", FORMATS.values(), ids=FORMATS)
def test_only_the_words_of_each_format_are_counted(tmp_path, given):
    found = report(tmp_path, *given)
    assert (found["words"], found["deletions"], found["WER"]) == (4, 1, 25)


def test_a_manifest_with_no_text_is_refused_with_its_members(tmp_path):
    said = report(tmp_path, manifest({"said": "a"}), "a\n", fails=True)
    assert "line 1" in said and "--field one of: 'said'" in said


def test_a_json_array_is_not_counted_as_words(tmp_path):
    array = json.dumps([{"text": "a"}], indent=1)
    assert "JSON Lines" in report(tmp_path, array, array, fails=True)


def test_utterances_are_listed(tmp_path):
    [row] = report(tmp_path, "u1 a b\n", "u1 a c d\n", "--ids", "--utterances")["by utterance"]
    assert list(row.values()) == ["u1", 2, 1, 0, 1, "a b", "a c d"]


def test_punctuation_and_accepted_spellings_can_be_ignored(tmp_path):
    pair = "یہ شہر، آپ کیلئے خوب صورت ہے۔\n", "يہ شہر آپ کے لیے خوبصورت ہے\n"
    assert report(tmp_path, *pair, "--canonical")["WER"] == 0 < report(tmp_path, *pair, "--quiet")["WER"]
