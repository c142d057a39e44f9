"""Text and lexicons that a speech recogniser can spell."""

import json

import pytest

from tests.conftest import build, wordseg
from wordseg_lm.writing.spoken import spoken


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("1947ء میں", "انیس سو سینتالیس میں"),
        ("۲۰۲۴ میں", "دو ہزار چوبیس میں"),
        ("1,500 روپے", "ایک ہزار پانچ سو روپے"),
        ("12345678", "ایک کروڑ تئیس لاکھ پینتالیس ہزار چھ سو اٹھہتر"),
        ("(-2.05%)", "منفی دو اعشاریہ صفر پانچ فیصد"),
        ("21ویں صدی، 1430ھ", "اکیسویں صدی چودہ سو تیس ہجری"),
        ("کوڈ 042، 5-6 دن", "کوڈ صفر چار دو پانچ چھ دن"),
        ("G20 پر https://example.org/2024?a=1 دیکھیں", "G بیس پر دیکھیں"),
    ],
)
def test_numbers_are_spelt(text, said):
    assert spoken(text, spells_numbers=True) == said


@pytest.mark.parametrize(
    "address",
    ["https://example.org/خبر?a=1", "www.example.org", "a.b@example.org", "example.com", "ex.am/ple"],
)
def test_an_address_is_left_out(address):
    assert spoken(f"BBC کو {address}، پر لکھیں") == "BBC کو پر لکھیں"


def test_the_command_spells_numbers_only_for_speech():
    text = "قیمت 2.5% بڑھی۔ 3 دن\n"
    said = wordseg("segment", "--format", "spoken", "--spell-numbers", stdin=text).out
    assert said == "قیمت دو اعشاریہ پانچ فیصد بڑھی\nتین دن\n"
    assert "--format spoken" in wordseg("segment", "--spell-numbers", stdin=text, fails=True).err


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("lexicon") / "model.arpa"
    path.write_text(
        "\\data\\\nngram 1=7\nngram 2=1\n\n\\1-grams:\n"
        + "".join(f"-1\t{word}\n" for word in ("<unk>", "<s>", "</s>", "<num>", "کام", "نام", "BBC"))
        + "\n\\2-grams:\n-1\tکام </s>\n\n\\end\\\n",
        "utf-8",
    )
    return path


LETTERS = {"[PAD]": 0, "|": 1, "ک": 2, "ا": 3, "م": 4}
ALPHABETS = {
    "vocab.json": json.dumps(LETTERS),
    "multilingual": json.dumps({"eng": {"B": 0, "C": 1}, "urd": LETTERS}, indent=1),
    "labels": json.dumps({"labels": ["", " ", *"کام"]}),
    "numbered tokens": "<blk> 0\nک 1\nا 2\nم 3\n#0 4\n",
    "bare tokens": "[PAD]\r\n|\r\nک\r\nا\r\nم\r\n",
    "pieces": "<blk> 0\n▁کا 1\nم 2\nان 3\n",
}


@pytest.mark.parametrize("units", ALPHABETS.values(), ids=ALPHABETS)
def test_the_lexicon_drops_and_counts_what_cannot_be_spelt(model, tmp_path, units):
    (tmp_path / "units").write_text(units, "utf-8")
    done = build("lexicon", model, "--format", "kaldi", "--alphabet", tmp_path / "units")
    assert done.out == "<unk> SPN\n<num> SPN\nکام ک ا م\n"
    assert "left out 2 of 3 words" in done.err and "ن U+0646 (1)" in done.err


@pytest.mark.parametrize(
    ("units", "problem"),
    [("x\ny\n", "can spell none"), ('{"ک": 0,', "not valid JSON"), ('{"a": "b"}', "a number")],
)
def test_a_wrong_alphabet_is_refused(model, tmp_path, units, problem):
    (tmp_path / "units").write_text(units, "utf-8")
    done = build("lexicon", model, "--alphabet", tmp_path / "units", "-o", tmp_path / "out", fails=True)
    assert problem in done.err and not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("text", "said"),
    [("6ویں جماعت", "چھٹی جماعت"), ("2واں دن", "دوسرا دن"), ("#نیا_سال\u200f مبارک", "نیا سال مبارک")],
)
def test_irregular_ordinals_and_hashtags(text, said):
    assert wordseg("segment", "--format", "spoken", "--spell-numbers", stdin=text).out == said + "\n"
