import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import wordseg_lm
from tests.conftest import CORPUS, zwnj
from wordseg_lm import OptionError, Segmenter, segment


def test_the_supported_names():
    released = (
        "Alternative Change InputError ModelError OptionError Segmenter Token WordsegError ligatures segment"
    )
    assert set(released.split()) < set(wordseg_lm.__all__)
    assert all(getattr(wordseg_lm, name).__name__ == name for name in wordseg_lm.__all__)


def test_segment_keeps_lines_and_their_ends():
    assert segment("گھرسےآیا\r\n\nگھرسےگیا") == "گھر سے آیا\r\n\nگھر سے گیا"


def test_tokens_have_offsets_and_kinds(segmenter):
    tokens = segmenter.tokenize("اول\nدولت مند نے5 CD دیں۔")
    assert [token[:4] for token in tokens] == [
        ("اول", 0, 3, "word"),
        (zwnj("دولت_مند"), 4, 12, "affixation"),
        ("نے", 13, 15, "word"),
        ("5", 15, 16, "number"),
        ("CD", 17, 19, "latin"),
        ("دیں", 20, 23, "word"),
        ("۔", 23, 24, "punctuation"),
    ]


def test_an_ambiguous_change_has_less_confidence(segmenter):
    [sure] = segmenter.changes("وہ کام کر رہےتھے")
    doubtful = min(
        change.confidence for change in segmenter.changes("ہمنےبورسپاسترناککوپڑھا", input="unspaced")
    )
    assert doubtful < 0.9 < sure.confidence


def test_nbest_has_both_readings(segmenter):
    texts = [found.text for found in segmenter.nbest("وہجوانکاتھا", 5, input="unspaced")]
    assert {"وہ جوان کا تھا", "وہ جو ان کا تھا"} <= set(texts)


def test_own_words_and_compounds(segmenter, tmp_path):
    name, compound = "دکان کا نام گھرسے ہے", "نیلی چھتری کھلی"
    assert segmenter.segment(name) == "دکان کا نام گھر سے ہے"
    assert segmenter.segment(compound, level="compound") == compound
    path = tmp_path / "words.txt"
    path.write_text("# ours\nگھرسے\nنیلی چھتری\n", "utf-16")
    for words in (path, ["گھرسے", "نیلی چھتری"]):
        own = Segmenter.load(words=words)
        assert own.segment(name) == name
        assert own.segment(compound, level="compound") == zwnj("نیلی_چھتری کھلی")


def test_a_pickle_keeps_model_words_and_options(small_model):
    copy = pickle.loads(pickle.dumps(Segmenter.load(small_model, words=["زرمینہ"], input="unspaced")))
    assert copy.segment("زرمینہنےکتابدی") == "زرمینہ نے کتاب دی"


def test_threads_share_one_segmenter():
    lines = [line.replace(" ", "") for line in CORPUS.read_text("utf-8").splitlines()] * 4
    shared = Segmenter.load(input="unspaced")
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(shared.segment, lines)) == [segment(line, input="unspaced") for line in lines]


@pytest.mark.parametrize("option", ["input", "level", "search", "rank", "beam"])
def test_an_unknown_value_is_refused(segmenter, option):
    with pytest.raises(OptionError, match=option):
        segmenter.segment("گھر", **{option: "nonsense"})


def test_the_runtime_imports_nothing_of_the_build():
    code = (
        "import sys, wordseg_lm.commands.segment; print(*{'numpy', 'duckdb', 'lm_build'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""
