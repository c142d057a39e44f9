import itertools
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import wordseg_lm
from tests.conftest import CORPUS, wordseg, zwnj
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


@pytest.mark.parametrize("jobs", [1, 2])
def test_many_texts_come_lazily_and_in_order(segmenter, jobs):
    texts = (f"{number} گھرسے" if number % 7 else None for number in itertools.count())
    found = list(itertools.islice(segmenter.segment_many(texts, jobs), 500))
    assert found == [f"{number} گھر سے" if number % 7 else None for number in range(500)]


@pytest.mark.parametrize(
    "expected",
    [
        ["وہ آیا۔", "تم کب آؤ گے؟", "جلدی کرو!"],
        ["قیمت 3.5 فیصد اور وزن ۲۔۵ کلو بڑھا۔", "ہم خوش ہوئے۔"],
        ["ڈاکٹر اے۔ کیو۔ خان نے خط لکھا۔", "جواب نہیں آیا۔"],
        ["اس نے کہا “میں تھک گیا ہوں۔ اب سوؤں گا” اور چلا گیا۔", "ہم بیٹھے رہے۔"],
        ["پتا www.example.com/a.html ہے۔", "اسے کھولیں۔"],
        ["وہ نہیں آئی۔", "ہم چلے گئے"],
    ],
)
def test_sentences(expected):
    assert wordseg_lm.sentences(" ".join(expected)) == expected
    assert wordseg("segment", "--format", "sentences", stdin=" ".join(expected)).out.splitlines() == expected


def test_tokenize_and_normalize():
    assert [token.text for token in wordseg_lm.tokenize("گھرسےآیا۔")] == ["گھر", "سے", "آیا", "۔"]
    assert wordseg_lm.normalize("كتاب  ميں") == "کتاب  میں"


@pytest.mark.parametrize("call", ["segment", "tokenize", "sentences", "normalize", "ligatures"])
@pytest.mark.parametrize("value", [None, "گھر".encode(), ["گھر"], 5])
def test_what_is_no_text_is_refused_in_our_words(call, value):
    with pytest.raises(OptionError, match="; ") as caught:
        getattr(wordseg_lm, call)(value)
    assert isinstance(caught.value, TypeError)


def test_a_misspelt_option_gets_a_suggestion(segmenter):
    with pytest.raises(TypeError, match="did you mean level"):
        segmenter.segment("گھر", levle="word")
    with pytest.raises(OptionError, match="segment"):
        segmenter.segment_many("گھر")


def test_a_list_of_words_may_name_files(tmp_path):
    (path := tmp_path / "words.txt").write_text("گھرسے\n", "utf-8")
    assert Segmenter(words=[str(path), "زرمینہ"]).segment("نام گھرسے ہے") == "نام گھرسے ہے"
    with pytest.raises(OptionError, match="no file that exists"):
        Segmenter(words=[str(tmp_path / "missing.txt")])


def test_the_scorer_agrees_with_the_command():
    scorer, text = pickle.loads(pickle.dumps(wordseg_lm.Scorer.load())), "ہم قثصض گھر گئے۔"
    score, row = scorer.score(text), wordseg("score", stdin=text).out.split("\t")
    assert [score.log10, score.tokens, score.unknown] == pytest.approx(list(map(float, row[:3])), abs=1e-3)
    assert [word.word for word in score.words if word.unknown] == ["قثصض"]
    assert scorer.total([text, text]).perplexity == pytest.approx(score.perplexity)
    assert scorer.rerank([text, "ہم کل گھر گئے۔"])[0].text == "ہم کل گھر گئے۔"
    assert scorer.rerank([text, "ہم کل گھر گئے۔"], [100, 0])[0].text == text


def test_load_passes_on_a_subclasss_own_keyword():
    class Named(Segmenter):
        def __init__(self, model=None, name="", **options):
            super().__init__(model, **options)
            self.name = name

    assert Named.load(name="desk", level="written").name == "desk"


def test_a_subclass_with_fewer_options_still_loads():
    class Proofreader(Segmenter):
        def __init__(self, model=None, words=(), level="written"):
            super().__init__(model, words=words, level=level)

    assert Proofreader.load().segment("یہ غیر قانونی ہے") == "یہ غیر قانونی ہے"
