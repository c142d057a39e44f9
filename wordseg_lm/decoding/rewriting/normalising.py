"""Rewrite a line in Urdu code points, for --normalize."""

import re
from bisect import bisect
from itertools import groupby, pairwise

from wordseg_lm.decoding.line import CLASSES, FOREIGN, LATIN, LITERAL, Line, Spellings
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.model.entries import heh_variants
from wordseg_lm.model.lexicon import Word
from wordseg_lm.model.model import Model
from wordseg_lm.script import letters
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH, INVISIBLE, TATWEEL, URDU_ONLY, is_urdu

_FILLER = f"[{INVISIBLE}{TATWEEL}]+"
_FILLER_INSIDE = re.compile(f"(?<=[^{INVISIBLE}{TATWEEL}]){_FILLER}(?=[^{INVISIBLE}{TATWEEL}])")
_URDU_ONLY = frozenset(URDU_ONLY) - {"ھ"}  # which Urdu keyboards give for Arabic heh too
NOT_PLAIN = re.compile(f"[^{ALPHABET} -~۔،؟]")  # only such a character can change


def _in_context(model: Model, words: list[Word], index: int, key: str) -> str:
    """Return the spelling of a word with Arabic ه that fits its neighbours best: کہا or کھا, say."""
    before = [word.text for word in words[max(0, index - 2) : index]]
    after = [word.text for word in words[index + 1 : index + 3]]

    def score(word: str) -> float:
        cost = model.lexicon.search_cost(model.lexicon.word(word))
        return model.words.phrase(" ".join([*before, word, *after])) - cost

    return max(heh_variants(key), key=score)


def _in_other_alphabets(line: Line) -> set[int]:
    """Return the letters of the foreign passages whose code points are not Urdu's.

    Arabic and Persian lack some of Urdu's letters. A passage in which most words have one is unusual Urdu,
    or a language such as Punjabi that shares its alphabet.
    """
    kept: set[int] = set()
    for is_foreign, spans in groupby(
        pairwise([0, *line.ends]), lambda span: line.protected(span[0]) == FOREIGN
    ):
        if is_foreign:
            passage = list(spans)
            words = [word for first, last in passage if (word := line.letters[first:last]) not in CLASSES]
            telling = sum(not _URDU_ONLY.isdisjoint(word) for word in words)
            if 2 * telling <= len(words) or not is_urdu("".join(words).replace(ARABIC_HEH, "")):
                kept.update(range(passage[0][0], passage[-1][1]))
    return kept


def normalised(model: Model, segmentation: Segmentation) -> Spellings:
    """Return the new text of each letter that changes.

    Tatweel and invisible characters stay at the edges of the writer's words.
    """
    line, spellings = segmentation.line, Spellings()
    unusual = {bisect(line.starts(), char.start()) - 1 for char in NOT_PLAIN.finditer(line.text)} - {-1}
    foreign = _in_other_alphabets(line) if unusual and FOREIGN in line.protection else set()
    for index in unusual:
        old, letter, after = line.text_of(index, index + 1), line.letters[index], line.gaps[index + 1]
        if line.protected(index) == LITERAL or (letter == LATIN and "/" in old):
            continue
        if index in foreign:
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
        if ARABIC_HEH in key and first not in foreign and line.protected(first) < LITERAL:
            word = _in_context(model, segmentation.words, number, key)
            chosen = iter([letter for letter, given in zip(word, key) if given == ARABIC_HEH])
            for index in range(first, last):
                if ARABIC_HEH in (text := spellings.get(index, line.text_of(index, index + 1))):
                    spellings[index] = letters.normalize(
                        "".join(next(chosen, "ہ") if char == ARABIC_HEH else char for char in text)
                    )
    return spellings
