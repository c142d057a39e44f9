"""Where a word that is written solid has a break inside it, as in خطر|ناک."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from lm_build.corpus.gold import Gold
from wordseg_lm.labelling import labels
from wordseg_lm.labelling.affixes import affix_label
from wordseg_lm.labelling.reduplication import halves
from wordseg_lm.script.letters import is_joiner

_SHORTEST_STEM = 3


def _affixed(word: str, words: Collection[str]) -> Iterator[tuple[int, str]]:
    """Each place where a known stem meets an affix, and the affix with a hyphen on the stem's side."""
    for end in range(2, len(word) - 1):
        first, second = word[:end], word[end:]
        if label := affix_label(first, second):
            stem, affix = (first, f"-{second}") if label == labels.SUFFIX else (second, f"{first}-")
            if len(stem) >= _SHORTEST_STEM and stem in words and not is_joiner(first[-1]):
                yield end, affix


def find_seams(words: Collection[str], gold: Gold, compounds: Mapping[str, int]) -> dict[str, int]:
    """The gold text decides for the words that it has, and for each affix. `compounds` are the corpus's."""
    in_gold = {a + b: len(a) for (a, b), count in sorted(gold.inner.items()) if count >= gold.parts[a + b]}
    votes: Counter[str] = Counter()
    for word in {*gold.parts, *in_gold}:
        for end, affix in _affixed(word, words):
            votes[affix] += 1 if in_gold.get(word) == end else -1
    seams = {}
    for word in sorted(words):
        if (
            word in in_gold
            and not is_joiner(word[in_gold[word] - 1])
            and min(in_gold[word], len(word) - in_gold[word]) > 1
        ):
            seams[word] = in_gold[word]
        elif word in in_gold or not gold.parts[word]:
            productive = next((end for end, affix in _affixed(word, words) if votes[affix] > 0), 0)
            echo = halves(word)
            if end := compounds.get(word) or productive or (echo if word[:echo] in words else 0):
                seams[word] = end
    return seams
