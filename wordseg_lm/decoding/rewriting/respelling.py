"""Restore two words that were fused by changing a letter, as in کیلیے and ہونگے, for --respell."""

import re
from collections.abc import Iterable, Iterator

from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.memo import Memo
from wordseg_lm.model.model import Model
from wordseg_lm.script.edits import edited
from wordseg_lm.script.letters import FINAL_TWINS, fold, with_first_heh

# The pairs that writers fuse so: a pattern of the first word, and the second words. They are model-written.
_CLASSES = (
    (".+(?:ے|وں|ؤں)", "گا گی"),  # the future
    (".+(?:یں|وں)", "گے گی"),
    (".+نے", "والا والی والے والوں والیاں کا کی کے کو"),  # after an infinitive
    (
        "کے",
        "لیے لئے لیئے لئیے ساتھ خلاف مطابق بعد پاس سامنے تحت ذریعے علاوہ بغیر بارے",
    ),  # compound postpositions
    ("[دل]ے", "کر دیا دیں دیے دئیے گیا گئے جاتے جانے"),  # two verbs
    ("ہے", "کہ"),
    ("(?:یہ|وہ|جہ|کہ)اں|بجے", "تک"),
)
_FUTURE = re.compile("(?:ئیں|یں|ئے|ے|ؤں|وں)(?= گ[اےی]$)")
_LEAST_ASSOCIATION = 0.3  # log10


def is_fused_pair(first: str, second: str) -> bool:
    """Tell whether two words are of a class that writers fuse by changing the last letter of the first."""
    return first[-1] in "ےں" and any(
        second in seconds.split() and re.fullmatch(firsts, first) for firsts, seconds in _CLASSES
    )


def readings(word: str) -> Iterator[tuple[str, str]]:
    """Yield each pair of words that may have been fused into this one."""
    for index in range(1, len(word) - 2):
        if word[index] in FINAL_TWINS:
            first, second = word[:index] + FINAL_TWINS[word[index]], word[index + 1 :]
            if is_fused_pair(first, second):
                yield first, second


class Respeller:
    """Changes back the letter by which two words were fused, so that the segmenter can part them."""

    def __init__(self, model: Model) -> None:
        self._model, self._first_words = model, Memo(self._first_word, 30_000)

    def _first_word(self, fused: str) -> str:
        """Return the first of the two words that `fused` stands for, or "" if it is a word of its own."""
        model, usual = self._model, with_first_heh(fused)
        if fused in model.own.words:
            return ""
        if model.lexicon.in_word_model(usual):  # the build has weighed all of this word's contexts
            candidates = (
                first
                for first, second in readings(usual)
                if model.respellings.get(usual) == f"{first} {second}"
            )
        else:
            candidates = (first for first, second in readings(usual) if self._is_plausible(first, second))
        return next(candidates, "")

    def _is_plausible(self, first: str, second: str) -> bool:
        """Tell whether an out-of-vocabulary word is this pair.

        Many a name ends as these pairs do, so the first word must be a verb, or the pair a usual one.
        """
        lexicon, ending = self._model.lexicon, _FUTURE.search(f"{first} {second}")
        is_verb = (
            ending is not None
            and ending.start() > 1
            and lexicon.in_word_model(first[: ending.start()] + "نا")
        )
        return lexicon.in_dictionary(first) and (
            is_verb or self._model.words.association(first, second) > _LEAST_ASSOCIATION
        )

    def _changed_letters(self, segmentation: Segmentation) -> Iterator[tuple[int, str]]:
        """Yield the offset of each letter that changes, and what it becomes."""
        line, ends, first_words = segmentation.line, segmentation.kept_ends(), self._first_words
        words = [word.text for word in segmentation.words[: len(ends)]]
        fused = {index: word for index, word in enumerate(words) if first_words[word]}
        for index, end in enumerate(ends[:-1]):  # two words that were cut after a ی or ن inside a ligature
            gap = line.gaps[end]
            if not gap.separator and gap.in_word and self._is_fused(words, index):
                fused[index] = words[index] + words[index + 1]
        for index, word in fused.items():
            start, first = ends[index - 1] if index else 0, first_words[word]
            letter = start + len(first) - 1
            if (
                not line.protected(start)
                and FINAL_TWINS.get(fold(line.text_of(letter, letter + 1)[:1])) == first[-1]
            ):
                yield line.base + line.offsets()[letter], first[-1]

    def _is_fused(self, words: list[str], index: int) -> bool:
        """Tell whether a word was fused with the next. What follows tells کے خلاف from کی خلاف ورزی."""
        first, phrase = self._first_words[words[index] + words[index + 1]], self._model.words.phrase
        rest = " ".join(words[index + 1 : index + 3])
        return len(first) == len(words[index]) and phrase(f"{first} {rest}") > phrase(
            f"{words[index]} {rest}"
        )

    def respelt(self, text: str, parts: Iterable[Segmentation]) -> str:
        """Return the line with those letters changed back. Every offset stays the same."""
        letters = {offset: letter for part in parts for offset, letter in self._changed_letters(part)}
        return (
            edited(text, ((offset, offset + 1, new) for offset, new in letters.items())) if letters else text
        )


def without_halves(respelt: str, typed: str, parts: Iterable[Segmentation]) -> str:
    """Return a respelt line with each letter as typed again, where no space has come to follow it."""
    halves = []
    for part in parts if respelt != typed else ():
        separators = part.separators(part.route.level)
        for letter in part.respelt():
            if " " not in separators.get(letter + 1, part.line.gaps[letter + 1].separator):
                offset = part.span_of(letter)[1]
                halves.append((offset, offset + 1, typed[offset]))
    return edited(respelt, halves)
