"""Generated foreign words and inflections, and the automaton that holds them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lm_build.training.dawg import Entry, dawg, entries_of
from lm_build.training.inflections import inflected_forms
from lm_build.training.supplement import unfused_words
from lm_build.training.transliteration.graphemes import sounds_of_letters
from lm_build.training.transliteration.model import Transliterator
from lm_build.training.transliteration.phonemes import sounds_of_phonemes
from lm_build.training.transliteration.sources import personal_names
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.supplement import Supplement

WORDS = st.text("ابرےی", min_size=1, max_size=6)
ENTRIES = st.builds(Entry, st.integers(1, 7), st.floats(-9.2, -6.4))


@given(st.dictionaries(WORDS, ENTRIES, max_size=40), WORDS)
def test_the_automaton_holds_exactly_its_words(entries, other):
    supplement = Supplement(dawg(entries))
    stored = dict(entries_of(supplement))
    assert stored.keys() == entries.keys()
    for word, (sources, log_probability) in entries.items():
        assert stored[word] == (sources, pytest.approx(log_probability, abs=0.21))
    assert bool(supplement.find(other)) == (other in entries)
    assert not supplement.find(other + "a")


def spellings(sounds, transliterator=None):
    return dict((transliterator or Transliterator()).spellings(sounds))


@pytest.mark.parametrize(
    ("word", "phonemes", "urdu"),
    [
        ("school", "S K UW1 L", "اسکول"),
        ("banking", "B AE1 NG K IH0 NG", "بینکنگ"),
        ("fire", "F AY1 ER0", "فائر"),
        ("radio", "R EY1 D IY0 OW2", "ریڈیو"),
    ],
)
def test_an_english_word_is_spelt_by_its_sound(word, phonemes, urdu):
    assert urdu in spellings(sounds_of_phonemes(word, phonemes.split()))


@pytest.mark.parametrize(("name", "urdu"), [("lopez", "لوپیز"), ("bhopal", "بھوپال"), ("rossi", "روسی")])
def test_a_name_is_spelt_by_its_letters(name, urdu):
    assert urdu in spellings(sounds_of_letters(name))


def test_refitting_moves_probability_to_the_attested_spelling():
    transliterator, sounds = Transliterator(), sounds_of_letters("motor")
    before = spellings(sounds)
    transliterator.refit([sounds_of_letters("kotoro")] * 20, {"کوتورو"})
    after = spellings(sounds, transliterator)
    assert before["موٹور"] > before["موتور"]
    assert after["موٹور"] < after["موتور"]


def test_personal_names_come_from_many_countries():
    assert {"García", "Sharma", "Müller"} <= set(personal_names())


def test_a_stem_gets_the_endings_that_its_class_has():
    known = "لکھنا لکھتا لکھیں لکھو ناپنا ناپتے دوست دوستوں دوستو مسافر مسافروں پتھر"
    forms = inflected_forms(dict.fromkeys(known.split(), 1e-5))
    assert {"ناپیں", "ناپو", "ناپتا", "مسافرو"} <= forms.keys()
    assert not {"پتھرو", "مسافرتا"} & forms.keys()


def test_a_lists_fused_words_are_left_out():
    model = Model()
    listed = {"کردیا", "اوراس", "گھرسے", "زنبورک"}
    assert unfused_words(listed, set(model.files.lines(folder.WORDS)), model) == {"زنبورک"}
