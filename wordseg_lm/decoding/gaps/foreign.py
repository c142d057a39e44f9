"""Leaving alone a passage in another language of the Arabic script."""

import re
from itertools import groupby

from wordseg_lm.decoding.gaps.row import Row
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH, URDU_ONLY, word_key

# Model-written lists of function words that belong to one side only.
_ARABIC = (
    "الی الذی الذین التی هذا هذه ذلک کانت لقد لکم لهم علیکم ثم انما انه لم قال ولا وما یکون حیث عند فیها"
)
_PERSIAN = (
    "است نیست هست هستم هستند بود شد شود باشد کرد کند کنم کنید کنند دارد دارم خواهد خواهم را می نمی آنها"
)
WORDS = frozenset(word_key(word) for word in f"{_ARABIC} {_PERSIAN}".split())
_SPELLINGS = WORDS | {word.replace("ہ", ARABIC_HEH) for word in WORDS}
_URDU_WORDS = frozenset(
    ("کا", "کی", "کو", "اور", "پر", "کر", "ہو", "ایک", "اس", "وہ", "یہ", "کیا", "گیا", "رہا")
)
_URDU_LETTER = re.compile(f"[{URDU_ONLY}]")
_OTHER_LETTER = re.compile(f"[^{ALPHABET}{ARABIC_HEH}\0-\x7f]")
# Teh marbuta, alif with hamza, the vowel of a case ending, and the letters of Sindhi, Pashto and others.
_SIGNS = (
    "\u0629\u0623\u0625\u064c\u064d\u067a-\u067d\u067f-\u0685\u0687\u0689-\u0690\u0692-\u0697\u0699-\u06a8"
    "\u06aa-\u06ae\u06b0-\u06b9\u06bb-\u06bd\u06c4-\u06cb\u06cd-\u06d1"
)
_FOREIGN_SIGN = re.compile(f"[{_SIGNS}]|[\u064e\u064f]$")
_SUSPECT = re.compile(f"[{_SIGNS}\u064e\u064f{ARABIC_HEH}]")
_SHORTEST = 3  # tokens in a foreign passage inside an Urdu line


def _evidence(row: Row, first: int, last: int) -> int:
    """1 for a token that is foreign, -1 for one that is Urdu, and 0 for one that could be either."""
    text, key = "".join(row.texts[first:last]), "".join(row.units[first:last])
    if _OTHER_LETTER.search(key) or key in _SPELLINGS:
        return 1
    if _URDU_LETTER.search(key) or key in _URDU_WORDS:
        return -1
    return 1 if _FOREIGN_SIGN.search(text) else 0


def _is_foreign(row: Row, run: list[tuple[int, int, int]], whole_line: bool) -> bool:
    signs = sum(evidence for _, _, evidence in run)
    articles = sum("".join(row.units[first:last]).startswith(("ال", "وال", "بال")) for first, last, _ in run)
    return signs + articles / 2 >= 1 if whole_line else len(run) >= _SHORTEST and signs >= 2


def _looks_native(text: str, evidence: int) -> bool:
    """Arabic lacks these letters, and a Persian clause ends in its verb, which is a sign."""
    return not evidence and not set(text).isdisjoint("پچگکہی")


def is_suspect(text: str, unit: str) -> bool:
    return unit in WORDS or _SUSPECT.search(text) is not None


def protect(row: Row) -> None:
    """Freeze the gaps of each run of tokens that shows signs of another language and none of Urdu."""
    edges = [index for index, gap in enumerate(row.gaps) if gap.separator.strip("\u200c") or not gap.labelled]
    tokens = [(first, last, _evidence(row, first, last)) for first, last in zip(edges, edges[1:])]
    for is_urdu, group in groupby(tokens, lambda token: token[2] < 0):
        run = list(group)
        if not is_urdu and _is_foreign(row, run, len(run) == len(tokens)):
            while len(run) < len(tokens) and _looks_native(
                "".join(row.texts[run[-1][0] : run[-1][1]]), run[-1][2]
            ):
                run.pop()
            for index in range(run[0][0] + 1, run[-1][1]):
                row.gaps[index] = row.gaps[index].frozen()
