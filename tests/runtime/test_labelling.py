import pytest

from wordseg_lm.decoding.labelling.abbreviations import abbreviations
from wordseg_lm.decoding.labelling.reduplication import halves, is_reduplication


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ایم اے کے بعد", ["ایم اے"]),
        ("یو کے میں", ["یو کے"]),
        ("یو کے کے لوگ", ["یو کے"]),
        ("نے کے ای ایس سی سے", ["کے ای ایس سی"]),
        ("ادارے کے ایم ڈی", ["ایم ڈی"]),
        ("اے کے ڈی گروپ", ["اے کے ڈی"]),
        ("وہ آئی تھی", []),
        ("بی کے بعد", []),
    ],
)
def test_the_automaton(text, expected):
    words = text.split()
    assert [
        " ".join(words[run.start : run.stop]) for run, _ in abbreviations(words, lambda _: False)
    ] == expected


def test_initials_are_told_by_the_name_after_them():
    found = abbreviations(["ایم", "ایس", "خان", "ایم", "ایس", "کیا"], {"خان"}.__contains__)
    assert [is_initials for _, is_initials in found] == [True, False]


@pytest.mark.parametrize(
    ("pair", "expected"),
    [("بار بار", True), ("چائے وائے", True), ("دھوم دھام", True), ("دیا گیا", False), ("کرتا کرتی", False)],
)
def test_reduplication(pair, expected):
    assert is_reduplication(*pair.split()) == expected


def test_halves_of_one_token():
    assert (halves("سیدھاسادھا"), halves("بابا"), halves("پاکستان")) == (5, 0, 0)
