"""One spacing and one spelling of each word, for search and for comparing texts.

Two words that may be written as one are so written if the word model has the solid form, and are spaced
otherwise. That depends on the letters alone, so a query of two words gets the form that they have in a line.
"""

from bisect import bisect_right

from wordseg_lm.decoding.gaps.row import FOREIGN
from wordseg_lm.decoding.judging.words import Word, Words
from wordseg_lm.decoding.labelling.affixes import affix_label
from wordseg_lm.decoding.passage import Passage
from wordseg_lm.memo import Memo
from wordseg_lm.model.entries import COMMON
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import NUMBER
from wordseg_lm.script.function_words import FUNCTION_WORDS
from wordseg_lm.script.letters import fold, word_key

_URDU_DIGITS = str.maketrans("٠١٢٣٤٥٦٧٨٩", "۰۱۲۳۴۵۶۷۸۹")


class Canonical:
    def __init__(self, model: Model, words: Words) -> None:
        self._model, self._words, self._variants = model, words, model.variants
        self._associated, self._margin = (
            model.weights["canonical.associated"],
            model.weights["canonical.margin"],
        )
        self._parts = Memo(self._split)

    def _go_together(self, first: Word, second: Word) -> bool:
        return self._model.words.association(first.text, second.text) > self._associated

    def _split(self, key: str) -> list[str]:
        """A word's parts, if their spaced form is the usual one. The pieces of a name seldom go together."""
        word, best, most = self._words.of(key), [key], 0.0
        for at in range(2, len(key) - 1 if len(key) < 25 else 0):
            if not (self._model.lexicon.has(key[:at]) and self._model.lexicon.has(key[at:])):
                continue
            first, second = self._words.of(key[:at]), self._words.of(key[at:])
            gain = self._words.score([first, second]) - word.frequency
            if word.entry != COMMON and (self._go_together(first, second) or affix_label(key[:at], key[at:])):
                gain += self._margin
            elif word.entry == COMMON or min(first.entry, second.entry) < 0:
                gain -= self._margin
            if gain > most:
                best, most = [key[:at], key[at:]], gain
        return best if len(best) == 1 else [part for half in best for part in self._parts[half]]

    def _is_one_word(self, first: str, second: str, is_inner: bool) -> bool:
        """A function word is often the start or the end of another by chance, as جو and اب are in جواب."""
        key = first + second
        if (
            min(len(first), len(second)) < 2
            or not self._model.lexicon.lists(key)
            or len(self._parts[key]) > 1
        ):
            return False
        if is_inner or self._words.of(key).seam == len(first):
            return is_inner or FUNCTION_WORDS.isdisjoint((first, second))
        if not FUNCTION_WORDS.isdisjoint((first, second)):
            return False
        parts = self._words.of(first), self._words.of(second)
        return (
            min(len(first), len(second)) > 2 or bool(affix_label(first, second)) or self._go_together(*parts)
        )

    def words(self, passage: Passage) -> list[str]:
        """The words of a labelled passage, spaced the one way."""
        row, found, place = passage.row, list[str](), 0
        bounds = row.places()

        def may_change(place: int) -> bool:
            index = bisect_right(bounds, place) - 1
            return row.may_change(index, place - bounds[index])

        for first, word in zip([0, *passage.ends], passage.words):
            parts = [word] if word[0] == "<" else self._parts[word]
            if not all(may_change(place + len("".join(parts[:count]))) for count in range(1, len(parts))):
                parts = [word]
            found += parts
            at = len(found) - len(parts)
            if (
                at
                and may_change(place)
                and self._is_one_word(found[at - 1], found[at], first in passage.labels)
            ):
                found[at - 1 : at + 1] = [found[at - 1] + found[at]]
            place += len(word)
        return found

    def spelt(self, passage: Passage) -> list[str]:
        """From normalised texts. The first unit of each word gets all of its letters, with no diacritics."""
        row, texts, separators = passage.row, list(passage.texts), passage.separators("word")
        starts = [index for index, gap in enumerate(row.gaps) if separators[index] or not gap.labelled]
        for first, last in zip(starts, starts[1:]):
            if max(map(row.protected, range(first, last))) >= FOREIGN:
                continue
            if row.units[first][0] != "<":
                key = word_key("".join(texts[first:last]))
                texts[first:last] = [self._variants.get(key, key)] + [""] * (last - first - 1)
            elif row.units[first] == NUMBER:
                texts[first] = texts[first].translate(_URDU_DIGITS)
            elif not fold(texts[first]):  # a diacritic that was typed after a space
                texts[first] = ""
        return texts
