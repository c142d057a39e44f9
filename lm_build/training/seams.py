"""Finds seams: the morpheme boundaries inside words that are written solid, as in خطر|ناک."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from lm_build.cleaning.neighbours import Neighbours
from lm_build.corpus.gold import Gold
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.affixes import affix_label
from wordseg_lm.decoding.labelling.reduplication import halves
from wordseg_lm.script.function_words import LETTER_NAMES
from wordseg_lm.script.letters import is_joiner

_SHORTEST_STEM = 3
_COMMON_STEM = 1e-5  # its share of the corpus


def affixed(word: str, stems: Collection[str]) -> Iterator[tuple[int, str]]:
    """Yield each place where a known stem meets an affix, and the affix with a hyphen on the stem's side."""
    for end in range(2, len(word) - 1):
        first, second = word[:end], word[end:]
        if label := affix_label(first, second):
            stem, affix = (first, f"-{second}") if label == labels.SUFFIX else (second, f"{first}-")
            if len(stem) >= _SHORTEST_STEM and stem in stems:
                yield end, affix


def _is_attested(word: str, end: int, affix: str, corpus: Neighbours | None) -> bool:
    """Return whether the stem is common, or the corpus sometimes has the stem and the affix apart.

    Without this test, a name that starts like a prefix and ends like a rare word would get a seam.
    """
    stem = word[:end] if affix.startswith("-") else word[end:]
    return (
        corpus is None
        or corpus.counts.get(stem, 0) >= _COMMON_STEM * corpus.size
        or corpus.bigram_count(word[:end], word[end:]) > 0
    )


def _between_letter_names(word: str) -> int:
    """Return where a word divides into the names of two English letters, or 0."""
    ends = (end for end in range(2, len(word) - 1) if not is_joiner(word[end - 1]))
    return next((end for end in ends if word[:end] in LETTER_NAMES and word[end:] in LETTER_NAMES), 0)


def find_seams(
    words: Collection[str],
    stems: Collection[str],
    gold: Gold,
    compounds: Mapping[str, int],
    corpus: Neighbours | None,
) -> dict[str, dict[str, int]]:
    """Return the seam of each word that has one, for all input and for unspaced input alone.

    The gold text decides for the words that it has, and for each affix. `compounds` are the corpus's.

    A seam inside a ligature changes how the word looks. Unless the corpus mostly has a break there, it
    is kept for unspaced input, where the writer's ligatures are not known.
    """
    in_gold = {a + b: len(a) for (a, b), count in sorted(gold.inner.items()) if count >= gold.parts[a + b]}
    votes: Counter[str] = Counter()
    for word in {*gold.parts, *in_gold}:
        for end, affix in affixed(word, stems):
            votes[affix] += 1 if in_gold.get(word) == end else -1
    seams: dict[str, int] = {}
    unspaced: dict[str, int] = {}
    for word in sorted(words):
        if gold.parts[word] and word not in in_gold:
            continue
        places = ((end, affix) for end, affix in affixed(word, stems) if votes[affix] > 0)
        productive = next((end for end, affix in places if _is_attested(word, end, affix, corpus)), 0)
        echo = halves(word) if word[: halves(word)] in stems else 0
        end = in_gold.get(word) or compounds.get(word) or productive or echo or _between_letter_names(word)
        if 1 < end < len(word) - 1:
            for_all_input = not is_joiner(word[end - 1]) or end in (compounds.get(word), echo)
            if corpus and end == productive:
                for_all_input |= corpus.bigram_count(word[:end], word[end:]) > corpus.counts.get(word, 0)
            (seams if for_all_input else unspaced)[word] = end
    return {"seams": seams, "unspaced_seams": unspaced}
