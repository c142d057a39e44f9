import unicodedata

import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

from tests.conftest import zwnj
from wordseg_lm import ligatures
from wordseg_lm.script import atoms as atom_module
from wordseg_lm.script.atoms import atoms
from wordseg_lm.script.letters import ALPHABET, ends_in_joiner, fold, normalize, word_key
from wordseg_lm.script.ligatures import ligature_tokens


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("دروازہ", "د ر و ا ز ہ"),
        ("سکندر نے", "سکند ر نے"),
        ("صحت_مند", "صحت مند"),
        ("شیء", "شی ء"),
        ("اُردُو", "اُ ر دُ و"),
        ("کمرہ 4.5، (Room)", "کمر ہ 4.5 ، ( Room )"),
        ("\ufe97\ufe90\ufe97\ufe90", "\ufe97\ufe90 \ufe97\ufe90"),
    ],
)
def test_ligatures(text, expected):
    assert ligatures(zwnj(text)) == expected.split()


@pytest.mark.parametrize(
    ("written", "key"),
    [
        ("\u0643\u0633\u064a", "کسی"),
        ("\u0645\u0648\u0633\u0649", "موسی"),
        ("گ\u064a\u0654ے", "گئے"),
        ("گ\u06cc\u0654ے", "گئے"),
        (unicodedata.normalize("NFD", "آؤ"), "آؤ"),
        ("بـاغِ\u200f", "باغ"),
        ("\u06a9\u0645\u0631\u0647", "کمرہ"),
        ("مےز", "میز"),
    ],
)
def test_spellings_of_a_word_share_a_key(written, key):
    assert word_key(written) == key


def test_the_two_urdu_hehs_stay_apart():
    assert fold("کھا") != fold("کہا")


def test_normalising_puts_no_space_into_a_phrase_sign():
    assert normalize("نبی \ufdfa") == "نبی \ufdfa"


def test_joining_looks_past_marks():
    assert ends_in_joiner("شبِ")
    assert not ends_in_joiner("درِ")


def test_atoms_keep_an_address_whole():
    assert list(atoms("دیکھیےwww.example.org/صفحہ۔")) == [
        ("word", "دیکھیے"),
        ("<latin>", "www.example.org/صفحہ"),
        ("</s>", "۔"),
    ]


def test_the_alphabet_joins_as_unicode_says():
    assert list(filter(ends_in_joiner, ALPHABET)) == regex.findall(r"\p{jt=D}", ALPHABET)


@given(st.text("ابےہيۂءـَ\u0650\u064b\u061412۳,۔،؟!(‘\"':./*٭ﷺ-", max_size=8))
def test_the_quick_atoms_are_the_full_ones(token):
    assert [text for _, text in atoms(token)] == [
        found[0] for found in atom_module._atom_pattern().finditer(token)
    ]


def test_the_space_token_can_be_doubled():
    assert ligature_tokens(["دل", "<num>"], 2) == ["د", "ل", "<sp>", "<sp>", "<num>"]
