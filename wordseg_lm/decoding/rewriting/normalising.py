"""Rewrite a line in Urdu code points, for --normalize."""

import re
from bisect import bisect

from wordseg_lm.decoding.line import CLASSES, FOREIGN, LATIN, LITERAL, Spellings
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.model.entries import heh_variants
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.script import letters
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH, INVISIBLE, TATWEEL

_FILLER = f"[{INVISIBLE}{TATWEEL}]+"
_FILLER_INSIDE = re.compile(f"(?<=[^{INVISIBLE}{TATWEEL}]){_FILLER}(?=[^{INVISIBLE}{TATWEEL}])")
NOT_PLAIN = re.compile(f"[^{ALPHABET} -~۔،؟]")  # only such a character can change


def _in_context(model: Model, words: list[Word], index: int, key: str) -> str:
    """Return the spelling of a word with Arabic ه that fits its neighbours best: کہا or کھا, say."""
    before = [word.text for word in words[max(0, index - 2) : index]]
    after = [word.text for word in words[index + 1 : index + 3]]

    def score(word: str) -> float:
        cost = model.lexicon.search_cost(model.lexicon.word(word))
        return model.words.phrase(" ".join([*before, word, *after])) - cost

    return max(heh_variants(key), key=score)


def normalised(model: Model, segmentation: Segmentation) -> Spellings:
    """Return the new text of each letter that changes.

    Tatweel and invisible characters stay at the edges of the writer's words.
    """
    line, spellings = segmentation.line, Spellings()
    for index in {bisect(line.starts(), unusual.start()) - 1 for unusual in NOT_PLAIN.finditer(line.text)} - {
        -1
    }:
        old, letter, after = line.text_of(index, index + 1), line.letters[index], line.gaps[index + 1]
        if line.protected(index) == LITERAL or (letter == LATIN and "/" in old):
            continue
        if line.protected(index) == FOREIGN:
            new = letters.nominal(old)
        elif letter in CLASSES:
            new = letters.normalize(old)
        else:
            goes_on = after.in_word and not after.separator
            new = letters.normalize(_FILLER_INSIDE.sub("", old + "-" * goes_on).removesuffix("-"))
        if new != old:
            spellings[index] = new
    for number, (first, last) in enumerate(
        zip([0, *segmentation.ends], segmentation.ends) if ARABIC_HEH in line.letters else ()
    ):
        key = line.letters[first:last]
        if ARABIC_HEH in key and line.protected(first) < FOREIGN:
            word = _in_context(model, segmentation.words, number, key)
            chosen = iter([letter for letter, given in zip(word, key) if given == ARABIC_HEH])
            for index in range(first, last):
                if ARABIC_HEH in (text := spellings.get(index, line.text_of(index, index + 1))):
                    spellings[index] = letters.normalize(
                        "".join(next(chosen, "ہ") if char == ARABIC_HEH else char for char in text)
                    )
    return spellings
