"""Sentences that people segmented: a space between words, and a ZWNJ at a break inside one."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from wordseg_lm.errors import InputError
from wordseg_lm.files.sources import display_name, read_lines
from wordseg_lm.model.user_words import Pair
from wordseg_lm.script.atoms import STOP
from wordseg_lm.script.letters import IZAFAT_MARKS, LETTERS, MARKS, ZWNJ, word_key
from wordseg_lm.script.tokenising import Tokeniser

_MARKED_PART = re.compile(f"(?<![{LETTERS}{MARKS}])[{LETTERS}{MARKS}]*[{IZAFAT_MARKS}](?={ZWNJ})")


@dataclass
class Gold:
    """`sentences` hold words, and each word is a list of its parts."""

    sentences: list[list[list[str]]] = field(default_factory=list)
    parts: Counter[str] = field(default_factory=Counter)
    inner: Counter[Pair] = field(default_factory=Counter)
    outer: Counter[Pair] = field(default_factory=Counter)
    izafat: Counter[str] = field(default_factory=Counter)  # the first parts that were marked as X-e

    def breaks(self) -> Iterator[tuple[Pair, bool, int]]:
        """Each pair of Urdu words, whether the break between them is an inner one, and how often."""
        for is_inner, pairs in ((True, self.inner), (False, self.outer)):
            for pair, count in pairs.items():
                if not any(word.startswith("<") for word in pair):
                    yield pair, is_inner, count

    def apart(self, first: str, second: str) -> int:
        return self.inner[first, second] + self.outer[first, second]


def read_gold(path: str | None, encoding: str | None = None) -> Gold:
    gold = Gold()
    tokenise = Tokeniser()
    for line in read_lines(path, encoding) if path else ():
        gold.izafat.update(map(word_key, _MARKED_PART.findall(line)))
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
