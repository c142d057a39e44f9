import itertools
import random

import pytest

from tests.conftest import build, zwnj


def corpus():
    """جوان has a noun's neighbours, though جو ان is commoner. کر دیا is sometimes fused, and کرتے broken."""
    chance = random.Random(0)
    names = ["".join(letters) + "ے" for letters in itertools.product("بپتٹجچسشفق", "لمنکگ", "بتسف")]
    slots = {
        "کام": "کام کمرہ کھیت فیصلہ سوال حساب سودا وعدہ",
        "پھر": "تھا ہے ہوگا اور تو مگر لیکن جب",
        "وہ": "وہ بات چیز کتاب خبر رقم زمین دکان",
        "کے": "کے کی کا سے کو میں پر نے",
        "ایک": "ایک بہادر نیا لمبا پہلا دوسرا خوش غریب",
        "آیا": "آیا گیا بولا اٹھا چلا ہنسا سویا جاگا",
    }
    patterns = {
        "کام کر دیا پھر": 400,
        "کام کردیا پھر": 25,
        "وہ جو ان کے": 400,
        "ایک جوان آیا": 40,
        "ہم کرتے ہیں": 100,
        "ہم کر تے ہیں": 5,
        "دولت مند لوگ": 3,
    }
    for pattern, count in patterns.items():
        for name in chance.choices(names, k=count):
            yield " ".join(
                [name, "یوں", *(chance.choice(slots.get(word, word).split()) for word in pattern.split())]
            )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cleaning")
    (folder / "raw").write_text("\n".join(corpus()), "utf-8")
    build("clean", folder / "raw", "-o", folder / "clean")
    return folder


def listed(folder, name):
    return (folder / "clean.lists" / name).read_text("utf-8").splitlines()[1:]


def test_fused_words_are_split_and_real_ones_survive(folder):
    words = (folder / "clean").read_text("utf-8").split()
    assert listed(folder, "space-insertion.txt") == ["کر دیا"]
    assert "جوان" in words
    assert "کردیا" not in words


def test_broken_words_and_affixes_are_joined(folder):
    words = (folder / "clean").read_text("utf-8").split()
    assert (listed(folder, "space-removal.txt"), listed(folder, "zwnj.txt")) == (["کر تے"], ["دولت مند"])
    assert zwnj("دولت_مند") in words
    assert "تے" not in words


def test_the_lists_fed_back_give_the_same_corpus(folder):
    assert (
        build("clean", folder / "raw", "--lists", folder / "clean.lists").stdout
        == (folder / "clean").read_bytes()
    )


def test_edited_lists_are_obeyed(folder, tmp_path):
    (tmp_path / "space-insertion.txt").write_text("# mine\nجو ان\n", "utf-8")
    words = build("clean", folder / "raw", "--lists", tmp_path).out.split()
    assert "جوان" not in words
    assert {"کردیا", "تے", "مند"} <= set(words)


def test_a_bad_list_names_its_line(folder, tmp_path):
    (tmp_path / "zwnj.txt").write_text("دولت مند\nدولت\n", "utf-8")
    assert "zwnj.txt, line 2" in build("clean", folder / "raw", "--lists", tmp_path, fails=True).err


@pytest.mark.parametrize(("solid_count", "is_split"), [(30, True), (90, False)])
def test_two_content_words_that_are_mostly_written_solid_are_one_word(tmp_path, solid_count, is_split):
    forms = ["دکان چلا"] * 30 + ["دکانچلا"] * solid_count
    lines = [f"{line} وہ {form} پھر" for line, form in zip(dict.fromkeys(corpus()), forms)]
    (tmp_path / "raw").write_text("\n".join([*corpus(), *lines]), "utf-8")
    build("clean", tmp_path / "raw", "-o", tmp_path / "clean")
    assert ("دکان چلا" in listed(tmp_path, "space-insertion.txt")) == is_split
