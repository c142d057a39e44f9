"""Finding the words that a text writes both solid and spaced, such as ہوگا and ہو گا ("will be")."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from wordseg_lm.script.letters import WORD_PATTERN, ZWNJ

_WORD = f"{WORD_PATTERN}(?:{ZWNJ}{WORD_PATTERN})*"
_PHRASE = re.compile(f"{_WORD}(?: {_WORD})*")
_MOST_PARTS = 3

Forms = list[tuple[str, int]]  # the ways in which one word is written, with their counts, commonest first


def mixed_spellings(texts: Iterable[str]) -> list[Forms]:
    """Return the forms of each such word. Those words come first whose second form is commonest."""
    # A line end stands between phrases, so that no word is put together across punctuation.
    words = " \n ".join(phrase for text in texts for phrase in _PHRASE.findall(text)).split(" ")
    unspaced = defaultdict[str, Counter[str]](Counter)  # by their letters; a form may have a ZWNJ
    for word, count in Counter(words).items():
        unspaced[word.replace(ZWNJ, "")][word] = count
    spaced = defaultdict[str, Counter[str]](Counter)
    keys = [word.replace(ZWNJ, "") for word in words]
    for length in range(2, _MOST_PARTS + 1):
        for start, letters in enumerate(map("".join, zip(*(keys[skip:] for skip in range(length))))):
            if letters in unspaced:
                spaced[letters][" ".join(words[start : start + length])] += 1
    mixed = [(unspaced[letters] + forms).most_common() for letters, forms in spaced.items()]
    return sorted(mixed, key=lambda forms: (-forms[1][1], -forms[0][1]))
