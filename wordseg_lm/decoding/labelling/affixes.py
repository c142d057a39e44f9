"""Lists Urdu's derivational affixes that typists write apart. The lists are model-written.

Many are free words too. Whether one is bound to its neighbour depends on the sentence.
"""

from wordseg_lm.decoding.labelling import labels
from wordseg_lm.script.function_words import FUNCTION_WORDS


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


PREFIXES = _words("غیر بے نا بد با بلا لا خوش ہم کم نیم پر خود زیر پیش ما ذی ناقابل نو سر بر")
# These also take the endings ی, وں, یاں and یوں.
_DECLINED = _words(
    "مند دار کار گار گر بان باز ساز بند پسند پرست فروش نگار نویس شناس خور خوار گیر گزار پذیر ناک دان "
    "کش کن آور انگیز آمیز خیز پوش نوش نشین یاب طلب ریز سوز شکن زن گو نما بردار آفرین افزا پرور پرداز "
    "نواز بخش رسان خوان ور وار آلود اندوز انداز"
)
_ENDINGS = ("", "ی", "وں", "یاں", "یوں")
SUFFIXES = frozenset(stem + ending for stem in _DECLINED for ending in _ENDINGS) - _words(
    "کنی گوی نمای افزای گروں"
) | _words(
    "شدہ کردہ یافتہ زدہ زدگی زدگان تر ترین جات پن گاہ گاہیں گاہوں خانہ خانے خانوں نامہ نامے ناموں "
    "کنندہ کنندگان دہندہ دہندگان دہ دہی کدہ کدے زادہ زادی زادے دانہ داں خواں رساں گوئی نمائی افزائی آرائی "
    "مندانہ دارانہ کارانہ پسندانہ پرستانہ ورانہ وارانہ آزما آزمائی ستان"
)
NUMBER_ENDINGS = _words("ء ھ ع واں ویں وی ئ")
LATIN_ENDINGS = _words("وں یں ؤں ئیں یاں یوں ز س ی ے")  # as in classوں


def affix_label(first: str, second: str) -> str | None:
    """Return SUFFIX or PREFIX if two words may be a stem and an affix. A function word is never a stem."""
    if second in SUFFIXES and first not in FUNCTION_WORDS:
        return labels.SUFFIX
    return labels.PREFIX if first in PREFIXES and second not in FUNCTION_WORDS else None


def other_forms(suffix: str) -> list[str]:
    """Return the other declined forms of a suffix."""
    bases = {suffix.removesuffix(ending) for ending in _ENDINGS} & _DECLINED
    return [base + ending for base in sorted(bases) for ending in _ENDINGS if base + ending != suffix]
