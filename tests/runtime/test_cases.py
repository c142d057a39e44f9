"""Inputs and their right output, a row for each kind of fault. The rows are model-labelled."""

import unicodedata

import pytest

from tests.conftest import zwnj

SAME = None
COMPOUND, MORPHEME = {"level": "compound"}, {"level": "morpheme"}
WRITTEN = {"level": "written"}
OCR, LIGATURES, UNSPACED = ({"input": kind} for kind in ("ocr", "ligatures", "unspaced"))


def nfd(text):
    return unicodedata.normalize("NFD", text)


CASES = {
    "omission after non-joiners": ({}, "بچےمیدان میں کھیل رہےتھے", "بچے میدان میں کھیل رہے تھے"),
    "omission across a joiner": ({}, "یہ انکا گھر ہے", "یہ ان کا گھر ہے"),
    "an unknown name fused with known words": ({}, "ہم نےزیلنسکارکودیکھا", "ہم نے زیلنسکار کو دیکھا"),
    "an unknown name and its case marker": ({}, "ہیلمرزنے گول کیا", "ہیلمرز نے گول کیا"),
    "a suffix that has lost its ZWNJ": ({}, "سب بچے صحتمند ہیں", "سب بچے صحت_مند ہیں"),
    "an unknown name stays whole": ({}, "مسٹر بوگدانووچ کل آئیں گے", SAME),
    "real words that look like two": ({}, "کارکن نے کابل میں گانا گایا اور جوہر دکھائے", SAME),
    "a space inside a word": ({}, "لوگ یہاں کام کر تے ہیں", "لوگ یہاں کام کرتے ہیں"),
    "suffix after a joiner": ({}, "وہ دولت مند آدمی ہے", "وہ دولت_مند آدمی ہے"),
    "suffix after a non-joiner": ({}, "یہ درد ناک خبر ہے", "یہ دردناک خبر ہے"),
    "prefix": ({}, "یہ غیر قانونی کام ہے", "یہ غیرقانونی کام ہے"),
    "a suffix used as a word": ({}, "اس نے نئی کار خریدی", SAME),
    "a seam at the finest level": (MORPHEME, "یہ غیرقانونی کام ہے", "یہ غیر قانونی کام ہے"),
    "a particle is no stem": ({}, "کم از کم دو دن لگیں گے", SAME),
    "an auxiliary is no suffix": ({}, "یہاں فیس لی جاتی ہے", SAME),
    "a compound written solid stays so": ({}, "اب صورتحال بہتر ہے", SAME),
    "the writer's ZWNJ stays": ({}, "وہ طالب_علم ہے", SAME),
    "abbreviation": (COMPOUND, "اس نے ایم بی بی ایس کیا", "اس نے ایم_بی_بی_ایس کیا"),
    "K, then a case marker": (COMPOUND, "وہ یو کے سے آیا", "وہ یوکے سے آیا"),
    "a case marker between abbreviations": (
        COMPOUND,
        "پی ٹی وی کے ایم ڈی نے کہا",
        "پی_ٹی_وی کے ایم_ڈی نے کہا",
    ),
    "initials before a name": (COMPOUND, "یہ خط ایم ایس خان نے لکھا", SAME),
    "reduplication": (COMPOUND, "وہ آہستہ آہستہ چلا", "وہ آہستہ_آہستہ چلا"),
    "reduplication in one token": ({}, "وہ کبھیکبھی آتا ہے", "وہ کبھی کبھی آتا ہے"),
    "short words one edit apart": (COMPOUND, "خط بھیج دیا گیا", SAME),
    "X-o-Y": (COMPOUND, "علم و ادب کی بات", "علم_وادب کی بات"),
    "X-e-Y with its mark": (COMPOUND, "یہ شامِ وصال ہے", "یہ شامِ_وصال ہے"),
    "digits stuck to words": ({}, "باغ میں12درخت ہیں", "باغ میں 12 درخت ہیں"),
    "endings stay on their number": (MORPHEME, "وہ 1965ء میں 10ویں جماعت میں تھا", SAME),
    "two numbers": (OCR, "صفحہ 3 7 پر", SAME),
    "addresses and tags": ({}, "لکھیے ali@example.org یا example.org/ہمارےلوگ #اردوزبان", SAME),
    "markers": ({}, "<s> گھر </s> <unk>", SAME),
    "layout": ({}, "\t گھر  چلو\xa0ابھی ", SAME),
    "a no-break space is never removed": ({}, "کام کر\xa0تے ہیں", SAME),
    "Arabic code points": ({}, "يه كتاب بهت اچهي هےاور سستي بهي", "يه كتاب بهت اچهي هے اور سستي بهي"),
    "normalising": ({"normalize": True}, nfd("وہ كل آئےتھے"), "وہ کل آئے تھے"),
    "NFD": ({}, nfd("مہمان آئےتھے"), nfd("مہمان آئے تھے")),
    "tatweel and bidi marks": ({}, "\u200fوہ گھـرسےآیا\u200e", "\u200fوہ گھـر سے آیا\u200e"),
    "a final form marks a break": ({"normalize": True}, "\ufeb3\ufe90\ufedf\ufeee\ufb92", "سب لوگ"),
    "ے typed for ی": ({}, "وہ شہر مےں رہتا ہے اور کام دےکھتا ہے", SAME),
    "Persian": ({}, "این کار غیر قانونی است و او را به زندان بردند", SAME),
    "Arabic inside Urdu": (
        {},
        "اس نے کہا إن الصبر مفتاح الفرج وإن مع العسر يسرا اورچلا گیا",
        "اس نے کہا إن الصبر مفتاح الفرج وإن مع العسر يسرا اور چلا گیا",
    ),
    "Pashto": ({}, "زه هره ورځ ښوونځي ته ځم او کا ر کوم", SAME),
    "fused spellings stay unless asked": ({}, "ہم کل جائینگے", SAME),
    "respelling": ({"respell": True}, "ہم گھر کیلئے نکلیں تو وہ آئیگا", "ہم گھر کے لئے نکلیں تو وہ آئے گا"),
    "respelling is productive": ({"respell": True}, "وہ کھانا پکائینگی", "وہ کھانا پکائیں گی"),
    "respelling spares real words": ({"respell": True}, "لیکن نیکی کیسے سیاسی ہوئی", SAME),
    "unspaced": (UNSPACED, "ہمنےکلدریاکےکنارےسیرکی۔پھرگھرآئے", "ہم نے کل دریا کے کنارے سیر کی۔ پھر گھر آئے"),
    "spaces moved by a letter": (OCR, "حکوم تکی پالیس یکو دیکھو", "حکومت کی پالیسی کو دیکھو"),
    "ligatures": (LIGATURES, "ہم نے کل د ر یا کے کنا ر ے سیر کی ۔", "ہم نے کل دریا کے کنارے سیر کی۔"),
    "a new inflection": (LIGATURES, "تما م کی بو ر ڈ و ں پر", "تمام کی بورڈوں پر"),
    "punctuation between ligatures": (LIGATURES, 'قیمت ( 2 . 5 ) " ر و پے " ہے ۔', 'قیمت (2.5) "روپے" ہے۔'),
    "a number's ending as a ligature": (LIGATURES, "و ہ 1965 ء میں آ یا", "وہ 1965ء میں آیا"),
    "a file name": ({}, "تصویر12.png اور نئےگانے.mp3 کھولیں", SAME),
    "paths": ({}, "یہ ~/پرانےخطوط اور D:\\نئےگانے\\سنے اور data/ہمارےلوگ/ میں ہے", SAME),
    "a slash between words is no path": ({}, "وہ گھرسےآیا/گیا", "وہ گھر سے آیا/گیا"),
    "a link's text, and not its target": ({}, "[گھرسےآیا](گھرسےآیا)", "[گھر سے آیا](گھرسےآیا)"),
    "a tag's text, and not its attribute": ({}, '<b title="گھرسے">گھرسے</b>', '<b title="گھرسے">گھر سے</b>'),
    "code and placeholders": ({}, "`گھرسے` {{عدد2}} %sکو ${قیمت1}", SAME),
    "an escape": ({}, r"وہ آیا\tگھرسے\nگیا", r"وہ آیا\tگھر سے\nگیا"),
    "a case marker is no prefix": ({}, "ہمیں عدالت پر اعتماد ہے", SAME),
    "the same pair, bound": ({}, "وہ کافی پر اعتماد نظر آیا", "وہ کافی پراعتماد نظر آیا"),
    "a pronoun is no prefix": ({}, "کل ہم سفر کریں گے", SAME),
    "the same pronoun, bound": ({}, "وہ میرا ہم سفر تھا", "وہ میرا ہم_سفر تھا"),
    "a verb is no suffix": ({}, "اس نے دکان بند کر دی", SAME),
    "a verb is no prefix": ({}, "ڈاکٹر کو بلا لاؤ", SAME),
    "a short name before its marker": ({}, "کل یویو ما نے ساز بجایا", SAME),
    "a Persian plural": ({}, "عاشقان وطن اور طالبان علم جمع ہوئے", SAME),
    "a causative's ending": ({}, "یہ دہلانے والا منظر تھا", SAME),
    "a misspelt word": ({}, "اس کی اصالح ضروری ہے", SAME),
    "a fused spelling stays whole": ({}, "لوگ مہنگائی کیخلاف نکلے", SAME),
    "the same letters as two words": ({}, "یہ قانون کیخلاف ورزی ہے", "یہ قانون کی خلاف ورزی ہے"),
    "ZWNJ for the space bar": ({}, "ہم_شہر_سے_آئے_ہیں", "ہم شہر سے آئے ہیں"),
    "a stray ZWNJ": ({}, "یہ پاکس_تان ہے", "یہ پاکستان ہے"),
    "letters named one by one": ({}, "چوکور ا ب ج د کا رقبہ", SAME),
    "a word in single letters": ({}, "میں ا و ر تم", "میں اور تم"),
    "presentation forms that join": ({}, "\ufe8d\ufeb3\ufb91\ufe8e \ufee7\ufe8e\ufee1", SAME),
    "a space before a diacritic": ({}, "وہ فورا ً آیا اور مثلا ًبولا", "وہ فوراً آیا اور مثلاً بولا"),
    "an honorific sign": ({}, "حضورﷺکی سیرت", "حضورﷺ کی سیرت"),
    "a glued و": ({}, "امن وامان کی حالت", "امن و امان کی حالت"),
    "a space after a joiner": ({}, "یہ اچھی کت اب ہے اور وہ ہسپ تال", "یہ اچھی کتاب ہے اور وہ ہسپتال"),
    "a space before a pause": (OCR, "ہاں ، وہ آیا ۔", "ہاں، وہ آیا۔"),
    "a compound in one ligature": (LIGATURES, "یہ صو ر تحا ل ہے", "یہ صورتحال ہے"),
    "reversed letters": ({}, "ہم نے کل دریا کے کنارے سیر کی اور گھر آئے"[::-1], SAME),
    "reversed words": (OCR, "ہیں رہے جا کر لے ک ے ن ہم کو ان", SAME),
    "written: spaced parts stay": (WRITTEN, "وہ دولت مند اور غیر ملکی ہے", SAME),
    "written: solid words stay": (WRITTEN, "وہ صحتمند ہوگا اور شاذونادر آئے گا", SAME),
    "written: errors are repaired": (
        WRITTEN,
        "دولت مند لوگ کام کر تے رہےتھے",
        "دولت مند لوگ کام کرتے رہے تھے",
    ),
    "written OCR": (WRITTEN | OCR, "غیر ملکی حکوم تکی بات", "غیر ملکی حکومت کی بات"),
}


@pytest.mark.parametrize(("options", "text", "expected"), CASES.values(), ids=CASES)
def test_case(segmenter, options, text, expected):
    assert segmenter.segment(zwnj(text), **options) == zwnj(expected or text)
