"""Reads sentences that people segmented, with a space between words and a ZWNJ at a break inside one."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from wordseg_lm.errors import InputError
from wordseg_lm.files.sources import display_name, read_lines
from wordseg_lm.model.user_words import Pair
from wordseg_lm.script.atoms import STOP
from wordseg_lm.script.letters import IZAFAT_DIACRITICS, LETTER_EXTRAS, LETTERS, ZWNJ, word_key
from wordseg_lm.script.tokenising import Tokeniser

_PART_WITH_IZAFAT = re.compile(
    f"(?<![{LETTERS}{LETTER_EXTRAS}])[{LETTERS}{LETTER_EXTRAS}]*[{IZAFAT_DIACRITICS}](?={ZWNJ})"
)


@dataclass
class Gold:
    """Gold sentences and their counts. A sentence is a list of words, and a word is a list of its parts."""

    sentences: list[list[list[str]]] = field(default_factory=list)
    parts: Counter[str] = field(default_factory=Counter)  # of words, as the ZWNJs divide them
    inner: Counter[Pair] = field(default_factory=Counter)  # the pairs of parts with a ZWNJ between them
    outer: Counter[Pair] = field(default_factory=Counter)  # the pairs with a space between them
    izafat: Counter[str] = field(default_factory=Counter)  # the parts that end in the diacritic of X-e-Y

    def breaks(self) -> Iterator[tuple[Pair, bool, int]]:
        """Yield each pair of Urdu parts, whether the break between them is inside a word, and its count."""
        for is_inner, pairs in ((True, self.inner), (False, self.outer)):
            for pair, count in pairs.items():
                if not any(word.startswith("<") for word in pair):
                    yield pair, is_inner, count

    def apart(self, first: str, second: str) -> int:
        """Return how often the two occur in a row, with a break of either kind."""
        return self.inner[first, second] + self.outer[first, second]


def read_gold(path: str | None, encoding: str | None = None) -> Gold:
    """Read and count a gold file. With no path, the result is empty."""
    gold = Gold()
    tokenise = Tokeniser()
    for line in read_lines(path, encoding) if path else ():
        gold.izafat.update(map(word_key, _PART_WITH_IZAFAT.findall(line)))
        words = [token.split(ZWNJ) for token in tokenise(line).replace("\n", f"{STOP} ").split()]
        for parts in words:
            gold.parts.update(parts)
            gold.inner.update(zip(parts, parts[1:]))
        gold.outer.update((first[-1], second[0]) for first, second in zip(words, words[1:]))
        if words:
            gold.sentences.append(words)
    if path and not any(gold.breaks()):
        raise InputError(
            f"{display_name(path)}: has no Urdu sentences; give segmented ones, one on each line"
        )
    return gold
