"""What an earlier release built or pickled still works. The fixtures were made by that release."""

import pickle
import shutil

import pytest

from tests.conftest import CORPUS, ROOT, build, wordseg
from wordseg_lm import Segmenter
from wordseg_lm.decoding.ranking.rankers import RANKERS
from wordseg_lm.model import folder

RELEASED = ROOT / "tests/data/released"
FORMAT_1 = RELEASED / "format-1"


def test_a_segmenter_pickled_by_0_1_0():
    segmenter = pickle.loads((RELEASED / "segmenter-0.1.0.pickle").read_bytes())
    for copy in (segmenter, pickle.loads(pickle.dumps(segmenter))):
        assert copy.segment("زرمینہنےغيرقانونيكامكيا") == "زرمینہ نے غیر قانونی کام کیا"
        assert copy.changes("گھرسے", input="typed")[0].new == " "


@pytest.mark.parametrize("rank", RANKERS)
def test_a_folder_of_format_1_segments(rank):
    segmenter = Segmenter.load(FORMAT_1, words=["زرمینہ"], rank=rank)
    assert segmenter.segment("کسا ن کھیت میں", input="ligatures") == "کسان کھیت میں"
    assert segmenter.segment("زرمینہ نےکتاب دی", respell=True) == "زرمینہ نے کتاب دی"


def test_every_command_takes_a_folder_of_format_1(tmp_path):
    assert wordseg("score", "--model", FORMAT_1, CORPUS, "--show", "total").out.splitlines()[3] == "OOVs:\t0"
    assert "دریا" in build("lexicon", FORMAT_1, "--format", "tesseract").out
    assert "دریا" in build("export", FORMAT_1).out
    build("model", CORPUS, "--base", FORMAT_1, "-o", tmp_path / "adapted")
    assert Segmenter.load(tmp_path / "adapted").segment("کسانکھیتمیں", input="unspaced") == "کسان کھیت میں"


def test_tuning_brings_a_folder_up_to_date_and_keeps_its_other_files(tmp_path):
    path = shutil.copytree(FORMAT_1, tmp_path / "model")
    (tmp_path / "gold").write_text("کسانکھیتمیں\tکسان کھیت میں\n", "utf-8")
    build("tune", path, tmp_path / "gold")
    assert folder.read_manifest(str(path))["format"] == folder.FORMAT
    assert (path / "zwnj.txt").read_bytes() == (FORMAT_1 / "zwnj.txt").read_bytes()
    assert Segmenter.load(path).segment("کسانکھیتمیں", input="unspaced") == "کسان کھیت میں"
