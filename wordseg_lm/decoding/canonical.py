"""One spacing and one spelling of each word, for search and for comparing texts.

Two words that may be written as one take whichever form the model finds likelier. That depends on the
letters alone, so a query of two words gets the form that they have in a line. An unknown word, such as a
name, is split only into words that the corpus has together, or into a stem and its affix.
"""

from bisect import bisect_right

from wordseg_lm.decoding.gaps.row import FOREIGN
from wordseg_lm.decoding.judging.words import Words
from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.affixes import affix_label
from wordseg_lm.decoding.passage import Passage
from wordseg_lm.memo import Memo
from wordseg_lm.model.model import Model
from wordseg_lm.script.atoms import NUMBER
from wordseg_lm.script.function_words import FUNCTION_WORDS
from wordseg_lm.script.letters import fold, word_key

_SHORTEST_STEM = 4
_LONGEST = 24  # letters in a compound
_URDU_DIGITS = str.maketrans("٠١٢٣٤٥٦٧٨٩", "۰۱۲۳۴۵۶۷۸۹")


class Canonical:
    def __init__(self, model: Model, words: Words) -> None:
        self._model, self._words, self._variants = model, words, model.variants
        self._associated, self._margin = (
            model.weights["canonical.associated"],
            model.weights["canonical.margin"],
        )
        self._parts = Memo(self._split)

    def _association(self, first: str, second: str) -> float:
        return self._model.words.association(self._words.of(first).text, self._words.of(second).text)

    def _split_gain(self, key: str, first: str, second: str) -> float:
        """Above 0 if the spaced form is the canonical one."""
        gain = (
            self._words.score([self._words.of(first), self._words.of(second)]) - self._words.of(key).frequency
        )
        if self._model.lexicon.lists(key):
            may_be_chance = self._model.lexicon.has(key) and not FUNCTION_WORDS.isdisjoint((first, second))
            return gain - self._margin * (
                may_be_chance or self._association(first, second) < self._associated
            )
        has_stem = affix_label(first, second) is not None and max(len(first), len(second)) >= _SHORTEST_STEM
        return gain + self._margin if has_stem or self._association(first, second) > self._associated else 0.0

    def _split(self, key: str) -> list[str]:
        """A word's parts, if their spaced form is the usual one. The pieces of a name seldom go together."""
        pairs = ((key[:at], key[at:]) for at in range(2, len(key) - 1 if len(key) <= _LONGEST else 0))
        gains = {
            pair: self._split_gain(key, *pair) for pair in pairs if all(map(self._model.lexicon.has, pair))
        }
        best = max(gains, key=gains.__getitem__, default=None)
        return [part for half in best for part in self._parts[half]] if best and gains[best] > 0 else [key]

    def _usual_spelling(self, key: str) -> str:
        """A compound that the corpus never spells this way takes the usual spellings of its parts."""
        lexicon, usual = self._model.lexicon, self._variants.get
        if key in self._variants or lexicon.lists(key) or len(key) > _LONGEST:
            return usual(key, key)
        wholes = (usual(key[:at], key[:at]) + usual(key[at:], key[at:]) for at in range(2, len(key) - 1))
        return next((usual(whole, whole) for whole in wholes if lexicon.lists(whole)), key)

    def _is_one_word(self, first: str, second: str, is_affix: bool) -> bool:
        """A function word is often the start or the end of another by chance, as جو and اب are in جواب."""
        first, second = self._variants.get(first, first), self._variants.get(second, second)
        key, shortest = first + second, min(len(first), len(second))
        if shortest < 2 or not self._model.lexicon.lists(key) or len(self._parts[key]) > 1:
            return False
        association = self._association(first, second)
        if is_affix or not FUNCTION_WORDS.isdisjoint((first, second)):
            return is_affix or association > 2 * self._associated
        is_seam = self._words.of(key).seam == len(first) or affix_label(first, second) is not None
        return shortest > 2 or is_seam or association > self._associated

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
                and self._is_one_word(
                    found[at - 1], found[at], passage.label(first) in (labels.PREFIX, labels.SUFFIX)
                )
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
                texts[first:last] = [self._usual_spelling(key)] + [""] * (last - first - 1)
            elif row.units[first] == NUMBER:
                texts[first] = texts[first].translate(_URDU_DIGITS)
            elif not fold(texts[first]):  # a diacritic that was typed after a space
                texts[first] = ""
        return texts
