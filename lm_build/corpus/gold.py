"""Sentences that people segmented: a space between words, and a ZWNJ at a break inside one."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from wordseg_lm.errors import InputError
from wordseg_lm.model.user_words import Pair
from wordseg_lm.reading.sources import display_name, read_lines
from wordseg_lm.script.atoms import WORD, atoms
from wordseg_lm.script.letters import IZAFAT_MARKS, ZWNJ, word_key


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
    for line in read_lines(path, encoding) if path else ():
        words = []
        for kind, text in (atom for token in line.split() for atom in atoms(token)):
            parts = text.split(ZWNJ)
            gold.izafat.update(word_key(part) for part in parts[:-1] if part.endswith(tuple(IZAFAT_MARKS)))
            if keys := list(filter(None, map(word_key, parts))):
                words.append(keys if kind == WORD else [kind])
                gold.parts.update(words[-1])
                gold.inner.update(zip(words[-1], words[-1][1:]))
        gold.outer.update((first[-1], second[0]) for first, second in zip(words, words[1:]))
        if words:
            gold.sentences.append(words)
    if path and not any(gold.breaks()):
        raise InputError(
            f"{display_name(path)}: has no Urdu sentences; give segmented ones, one on each line"
        )
    return gold
