"""spaCy, pandas and `datasets`, on the real libraries. The manual's own recipes run in test_manual.py."""

import pickle
import shutil

import datasets
import pandas
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from wordseg_lm import OptionError, Segmenter


def pipeline(**settings):
    return spacy.blank(
        "ur", config={"nlp": {"tokenizer": {"@tokenizers": "wordseg_lm.Tokenizer.v1", **settings}}}
    )


@pytest.fixture(scope="module")
def nlp():
    return pipeline()


def test_spacy_tokens_are_words_of_the_input(nlp):
    doc = nlp(" وہ گھرسے  کام کر تے ہیں۔\n")
    assert [token.text for token in doc] == [" ", "وہ", "گھر", "سے", " ", "کام", "کر تے", "ہیں", "۔", "\n"]
    assert doc[6].norm_ == "کرتے"
    assert doc[-2].is_punct


@given(st.lists(st.sampled_from([*" \u200c\n\r\t\xa0۔،5aَ\u200f", "گھر", "سے", "کر", "تے", "غیر", "ﷺ"])))
def test_spacy_keeps_the_text(nlp, pieces):
    assert nlp(text := "".join(pieces)).text == text


def test_a_saved_pipeline_needs_none_of_the_files_it_was_made_from(small_model, tmp_path):
    model, words = shutil.copytree(small_model, tmp_path / "model"), tmp_path / "words.txt"
    words.write_text("زرمینہ\n", "utf-8")
    pipeline(model=str(model), words=str(words), input="unspaced").to_disk(tmp_path / "saved")
    shutil.rmtree(model)
    words.unlink()
    loaded = spacy.load((tmp_path / "saved").rename(tmp_path / "moved"))
    loaded.to_disk(tmp_path / "moved")
    for copy in (loaded, pickle.loads(pickle.dumps(loaded)), pipeline().from_bytes(loaded.to_bytes())):
        assert [token.text for token in copy("زرمینہنےکتابدی")] == ["زرمینہ", "نے", "کتاب", "دی"]


def test_spacy_on_two_processes(nlp):
    assert [len(doc) for doc in nlp.pipe(["گھرسےآیا", "گھر"] * 2, n_process=2, batch_size=1)] == [3, 1, 3, 1]


def test_spacy_refuses_a_bad_option():
    with pytest.raises(OptionError, match="level"):
        pipeline(level="sentence")


@pytest.mark.parametrize("dtype", [object, "string", None])
def test_pandas_keeps_missing_values(segmenter, dtype):
    column = pandas.Series(["گھرسےآیا", None, float("nan")], dtype=dtype)
    repaired = pandas.Series(segmenter.segment_many(column, jobs=2))
    assert repaired[0] == "گھر سے آیا"
    assert repaired.isna().tolist() == [False, True, True]


def test_datasets_can_tell_segmenters_apart_for_its_cache():
    def fingerprint(**options):
        (segmenter := Segmenter(**options)).segment("گھرسے" * len(options))
        return datasets.fingerprint.Hasher.hash(segmenter)

    assert fingerprint(level="written") == fingerprint(level="written") != fingerprint(level="word")
