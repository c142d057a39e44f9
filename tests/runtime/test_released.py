"""What an earlier release built or pickled still works. The fixtures were made by that release."""

import pickle
import shutil

import pytest

from tests.conftest import CORPUS, ROOT, build, wordseg
from wordseg_lm import Segmenter
from wordseg_lm.choices import RANKERS
from wordseg_lm.model import folder

RELEASED = ROOT / "tests/data/released"
every_format = pytest.mark.parametrize("old", sorted(RELEASED.glob("format-*")), ids=lambda path: path.name)

# The table of decisions refuses the first two slips, accepts the third, leaves the fourth open, and has a
# rule of its own for the last line.
DRAFT = "وہ گھرسے آیا۔\nبچے کھیل رہےتھے۔\nاس نےکتاب دی۔\nوہ کام کر تے ہیں۔\nریل گاڑی آ گئی۔\n"
DECIDED = "وہ گھرسے آیا۔\nبچے کھیل رہےتھے۔\nاس نے کتاب دی۔\nوہ کام کرتے ہیں۔\nریلگاڑی آ گئی۔\n"
MISREAD_LINE, MENDED_LINE = "اس نے وروازہ گھولا", "اس نے دروازہ کھولا"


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


@pytest.fixture(scope="module")
def pickled_by_0_4_0():
    return pickle.loads((RELEASED / "results-0.4.0.pickle").read_bytes())


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("plain", "وہ گھرسے آیا", "وہ گھر سے آیا"),
        ("with_options", "زرمینہ نےكتاب دی ،اور کل آئیگی", "زرمینہ نے کتاب دی، اور کل آئے گی"),
        ("with_decisions", DRAFT, DECIDED),
        ("mending", MISREAD_LINE, MENDED_LINE),
        ("papers", "کسا ن کھیت میں", "کسان کھیت میں"),
        ("canonical", "خوب صورت", "خوبصورت"),
    ],
    ids=lambda value: value if value.isascii() else "",
)
def test_a_segmenter_pickled_by_0_4_0(pickled_by_0_4_0, name, text, expected):
    segmenter = pickled_by_0_4_0[name]
    for copy in (segmenter, pickle.loads(pickle.dumps(segmenter))):
        assert copy.segment(text) == expected
        assert copy.segment(text, punctuation=True) == expected


def test_results_pickled_by_0_4_0(pickled_by_0_4_0):
    assert [token[:4] for token in pickled_by_0_4_0["tokens"]] == [
        ("گھر", 0, 3, "word"),
        ("گئی", 3, 6, "word"),
    ]
    assert [change[:5] for change in pickled_by_0_4_0["changes"]] == [(9, 9, "", " ", "omission")]
    assert pickled_by_0_4_0["alternatives"][0].text == "گھر سے آیا"
    score = pickled_by_0_4_0["score"]
    assert (score.tokens, score.words[0].word, round(score.perplexity)) == (4, "وہ", 116)


def test_scorers_pickled_by_0_4_0(pickled_by_0_4_0):
    assert pickled_by_0_4_0["scorer"].score("وہ گھر گئی").tokens == 4
    assert pickled_by_0_4_0["scorer_with_options"].score("وہ گھر گئی").tokens == 3  # it adds no </s>


def test_a_table_of_decisions_from_0_4_0():
    table = RELEASED / "decisions-0.4.0.tsv"
    assert wordseg("segment", "--level", "written", "--decisions", table, stdin=DRAFT).out == DECIDED
    assert Segmenter(level="written", decisions=table).segment(DRAFT) == DECIDED


def test_a_channel_learnt_by_0_4_0():
    assert Segmenter(mend=True, channel=RELEASED / "channel-0.4.0.txt").segment(MISREAD_LINE) == MENDED_LINE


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
