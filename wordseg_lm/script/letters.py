"""Define which characters are letters, how they join, and how they are folded for look-up.

A joiner is a letter that connects to the next one. A word's key is its folded form, in which all the ways of
typing the same letters are equal.
"""

import re
import unicodedata

from wordseg_lm.memo import Memo

ZWNJ = "\u200c"
TATWEEL = "\u0640"
BARI_YE, YE = "ے", "ی"
# ے and ں cannot join a next letter, so a writer who runs two words together types ی or ن for them.
FINAL_TWINS = {"ی": "ے", "ن": "ں"}
ARABIC_HEH = "ه"  # stands for both ہ and ھ, so its reading is left to the model
ALPHABET = "اآبپتٹثجچحخدڈذرڑزژسشصضطظعغفقکگلمنںوؤہھۃءئیے"
_NON_JOINERS = "اآدڈذرڑزژوؤۃءے"  # by Unicode's Joining_Type, which is looked up for every other letter
# The letters after which a missing or a stray space does not show. ں joins in Unicode, but ends a word.
OPEN_ENDED = _NON_JOINERS + "ں"
NEVER_FIRST = "ںھۃءئؤے"
IZAFAT_DIACRITICS = "\u0650\u0654\u06c0\u06c2"  # zer, and hamza over heh
# Diacritics that go on the last letter of a word: tanwin, khari zabar, izafat, and the honorific signs.
FINAL_DIACRITICS = "\u064b\u0670\u0650\u0654\u0610\u0611\u0612\u0613\u0614"
# Arabic and Persian lack these letters, so a word with one belongs to neither.
URDU_ONLY = "ےںٹڈڑھ"

# Bodies of character classes. LETTERS has the presentation forms, but not ﷺ and other whole phrases.
LETTERS = (
    "\u0620-\u063f\u0641-\u064a\u066e\u066f\u0671-\u0673\u0675-\u06d3\u06d5\u06ee\u06ef\u06fa-\u06fc\u06ff"
    "\u0750-\u077f\u08a0-\u08c7\ufb50-\ufbb1\ufbd3-\ufc5d\ufc64-\ufcf1\ufcf5-\ufd3d\ufdf2\ufe80-\ufefc"
)
DIRECTION_CONTROLS = "\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
INVISIBLE = "\u061c\u200b\u200d-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\xad"
# What a letter may carry: diacritics, the tatweel that stretches it, and invisible characters.
LETTER_EXTRAS = (
    "\u0300-\u036f\u0610-\u061a\u0640\u064b-\u065f\u0670\u0674\u06d6-\u06dc\u06df-\u06e8\u06ea-\u06ed"
    "\u08ca-\u08e1\u08e3-\u08ff\ufc5e-\ufc63\ufe00-\ufe0f\ufe70-\ufe7f" + INVISIBLE
)
WORD_PATTERN = f"[{LETTERS}][{LETTERS}{LETTER_EXTRAS}]*"  # letters with their diacritics

_NOT_A_LETTER = re.compile(f"[{LETTER_EXTRAS}{ZWNJ}]")
_PRESENTATION = re.compile("[\ufb50-\ufbb1\ufbd3-\ufd3d\ufdf2\ufe70-\ufefc]")
_NEEDS_ITS_WORD = re.compile(f"[{ARABIC_HEH}{TATWEEL}{INVISIBLE}{ZWNJ}]")
_PLAIN = re.compile(f"[{ALPHABET}]*")
_LETTER_SET = frozenset(ALPHABET)
_URDU_CODE_POINTS = str.maketrans(
    "\u064a\u0649\u0643\u06d5\u0629\u06c0\u0678\u0676", "\u06cc\u06cc\u06a9\u06c1\u06c3\u06c2\u0626\u0624"
)
_LOOK_UP = str.maketrans({"ۂ": "ہ", "ۓ": "ئے", "أ": "ا", "إ": "ا", "ٱ": "ا"})
_YE_WITH_HAMZA = re.compile("\u06cc([\u064b-\u0652\u0670]*)\u0654")


def _nominal(form: re.Match[str]) -> str:
    # NFKC puts a space before a diacritic's isolated form.
    return unicodedata.normalize("NFKC", form[0]).replace(" ", "")


def nominal(text: str) -> str:
    """Return the text in NFC, with ordinary letters in place of presentation forms."""
    return unicodedata.normalize("NFC", _PRESENTATION.sub(_nominal, text.replace("\u0627\ufdf2", "\ufdf2")))


def normalize(text: str) -> str:
    """Return the text in Urdu code points, in NFC.

    Diacritics stay. So does Arabic ه, since only its word can tell whether it stands for ہ or ھ.
    """
    text = nominal(text.replace("\u0627\ufdf2", "\ufdf2").replace("\ufdf2", "اللہ")).translate(
        _URDU_CODE_POINTS
    )
    return unicodedata.normalize("NFC", _YE_WITH_HAMZA.sub("\u0626\\1", text))


def is_normal(text: str) -> bool:
    """Tell whether a text has nothing to normalise, whatever its words are."""
    return not _NEEDS_ITS_WORD.search(text) and normalize(text) == text


def fold(text: str) -> str:
    """Return the look-up key of some letters: Urdu code points, with no diacritic or invisible character."""
    if _PLAIN.fullmatch(text):
        return text
    return _NOT_A_LETTER.sub("", normalize(text)).translate(_LOOK_UP)


def with_inner_ye(key: str) -> str:
    """Write ی for each ے inside a word, where ے cannot stand, since it joins no next letter."""
    return key[:-1].replace(BARI_YE, YE) + key[-1:]


def with_first_heh(key: str) -> str:
    """Write ہ for a ھ that starts a word, since ھ only shows aspiration.

    A ھ alone stays, as the sign of the Hijri year.
    """
    return "ہ" + key[1:] if key.startswith("ھ") and len(key) > 1 else key


def _word_key(word: str) -> str:
    return with_inner_ye(fold(word).replace(ARABIC_HEH, "ہ"))


# Returns the form in which a model has a whole word.
word_key = Memo(_word_key).__getitem__


def _is_joiner(letter: str) -> bool:
    if letter in _LETTER_SET:
        return letter not in _NON_JOINERS
    import regex  # slow to import

    return regex.match(r"[\p{jt=D}\p{jt=L}]", unicodedata.normalize("NFKC", letter)[-1]) is not None


is_joiner = Memo(_is_joiner).__getitem__


def last_letter(text: str) -> str:
    """Return the last letter of a text without its diacritics, or "" if there is none."""
    return text[-1] if text[-1:] in _LETTER_SET else _NOT_A_LETTER.sub("", text)[-1:]


def ends_in_joiner(text: str) -> bool:
    """Tell whether a letter written straight after `text` would join it."""
    letter = last_letter(text)
    return bool(letter) and is_joiner(letter)


def is_final_form(letter: str) -> bool:
    """Tell whether a letter is a presentation form whose shape shows that nothing joins it on the left."""
    return unicodedata.decomposition(letter).startswith(("<final>", "<isolated>"))


def is_joining_form(letter: str) -> bool:
    """Tell whether a letter is a presentation form whose shape shows that it joins the next one."""
    return unicodedata.decomposition(letter).startswith(("<initial>", "<medial>"))


def is_urdu(key: str) -> bool:
    """Tell whether a folded word has only the letters of Urdu."""
    return bool(key) and _PLAIN.fullmatch(key) is not None
