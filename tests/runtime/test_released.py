"""What an earlier release built or pickled still works. The fixtures were made by that release."""

import pickle
import shutil

import pytest

from tests.conftest import CORPUS, ROOT, build, wordseg
from wordseg_lm import Segmenter
from wordseg_lm.decoding.ranking.rankers import RANKERS
from wordseg_lm.model import folder

RELEASED = ROOT / "tests/data/released"
every_format = pytest.mark.parametrize("old", sorted(RELEASED.glob("format-*")), ids=lambda path: path.name)


def test_a_segmenter_pickled_by_0_1_0():
    segmenter = pickle.loads((RELEASED / "segmenter-0.1.0.pickle").read_bytes())
    for copy in (segmenter, pickle.loads(pickle.dumps(segmenter))):
        assert copy.segment("زرمینہنےغيرقانونيكامكيا") == "زرمینہ نے غیر قانونی کام کیا"
        assert copy.changes("گھرسے", input="typed")[0].new == " "


def test_a_segmenter_and_its_results_pickled_by_0_2_0():
    segmenter, tokens, changes = pickle.loads((RELEASED / "results-0.2.0.pickle").read_bytes())
    assert segmenter.segment("زرمینہ نےغیر قانونی کام کیا") == "زرمینہ نے غیر قانونی کام کیا"
    assert [(token.text, token.end) for token in tokens] == [("گھر", 3), ("گئی", 6)]
    assert [(change.start, change.new) for change in changes] == [(9, " ")]


def test_a_segmenter_a_scorer_and_their_results_pickled_by_0_3_0():
    pickled = pickle.loads((RELEASED / "results-0.3.0.pickle").read_bytes())
    segmenter, tokens, changes, alternatives, scorer, score = pickled
    assert segmenter.segment("زرمینہ نےکتاب دی ،اور گئی") == "زرمینہ نے کتاب دی، اور گئی"
    assert (tokens[0].text, tokens[0].end) == ("زرمینہ", 6)
    assert [(change.start, change.new) for change in changes] == [(9, " ")]
    assert alternatives[0].text == "گھر سے آیا"
    assert score.tokens == scorer.score("وہ گھر گئی").tokens == 4


@pytest.mark.parametrize("rank", RANKERS)
@every_format
def test_an_old_folder_segments(old, rank):
    segmenter = Segmenter.load(old, words=["زرمینہ"], rank=rank)
    assert segmenter.segment("کسا ن کھیت میں", input="ligatures") == "کسان کھیت میں"
    assert segmenter.segment("زرمینہ نےکتاب دی", respell=True) == "زرمینہ نے کتاب دی"


@every_format
def test_every_command_takes_an_old_folder(old, tmp_path):
    assert wordseg("score", "--model", old, CORPUS, "--show", "total").out.splitlines()[3] == "OOVs:\t0"
    assert "دریا" in build("lexicon", old, "--format", "tesseract").out
    assert "دریا" in build("export", old).out
    build("model", CORPUS, "--base", old, "-o", tmp_path / "adapted")
    assert Segmenter.load(tmp_path / "adapted").segment("کسانکھیتمیں", input="unspaced") == "کسان کھیت میں"


@every_format
def test_tuning_brings_a_folder_up_to_date_and_keeps_its_other_files(old, tmp_path):
    path = shutil.copytree(old, tmp_path / "model")
    (tmp_path / "gold").write_text("کسانکھیتمیں\tکسان کھیت میں\n", "utf-8")
    build("tune", path, tmp_path / "gold")
    assert folder.read_manifest(str(path))["format"] == folder.FORMAT
    assert (path / "zwnj.txt").read_bytes() == (old / "zwnj.txt").read_bytes()
    assert Segmenter.load(path).segment("کسانکھیتمیں", input="unspaced") == "کسان کھیت میں"
