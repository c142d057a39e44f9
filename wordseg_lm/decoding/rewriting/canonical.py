"""One spacing and one spelling of each word, for search and for comparing texts.

Two words that may be written as one take whichever form the model finds likelier. That depends on the
letters alone, so a query of two words gets the form that they have in a line. An unknown word, such as a
name, is split only into words that the corpus has together, or into a stem and its affix.
"""

from itertools import accumulate

from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.affixes import affix_label
from wordseg_lm.decoding.line import CLASSES, LITERAL, NUMBER, Spellings, ends_of
from wordseg_lm.decoding.rewriting.normalising import NOT_PLAIN
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.memo import Memo
from wordseg_lm.model.model import Model
from wordseg_lm.script.function_words import FUNCTION_WORDS
from wordseg_lm.script.letters import fold, with_first_heh, with_inner_ye, word_key

_AFFIXES = (labels.PREFIX, labels.SUFFIX)
_SHORTEST_STEM = 4
_LONGEST = 24  # letters in a compound
_DIGITS = str.maketrans("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹٫٬", 2 * "0123456789" + ".,")


class Canonical:
    def __init__(self, model: Model, seams: dict[str, int]) -> None:
        self._model, self._seams, self._variants = model, seams, model.variants
        self._associated = model.weights["canonical.associated"]
        self._margin = model.weights["canonical.margin"]
        self._parts, self._spellings = Memo(self._split, 40_000), Memo(self._usual_spelling, 40_000)

    def _association(self, first: str, second: str) -> float:
        return self._model.words.association(with_inner_ye(first), with_inner_ye(second))

    def _split_gain(self, key: str, first: str, second: str) -> float:
        """Above 0 if the spaced form is the canonical one."""
        lexicon = self._model.lexicon
        gain = lexicon.together([lexicon.typed(first), lexicon.typed(second)]) - lexicon.typed(key).frequency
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

    def _usual_spelling(self, word: str) -> str:
        """A compound that the corpus never spells this way takes the usual spellings of its parts."""
        lexicon, usual, key = self._model.lexicon, self._variants.get, with_first_heh(word_key(word))
        if lexicon.lists(by_parts := "".join([usual(part, part) for part in self._parts[key]])):
            key = by_parts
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
        is_seam = self._seams.get(key) == len(first) or affix_label(first, second) is not None
        return shortest > 2 or is_seam or association > self._associated

    def respaced(self, found: Segmentation) -> Segmentation:
        """The same letters, spaced the one way. Only a number's ending keeps its label."""
        line, lexicon, usual = found.line, self._model.lexicon, self._variants.get
        labelled, texts, start = found.labels(every=False), list[str](), 0
        for word in found.words:
            parts, gaps = self._parts[word.text], line.gaps
            if len(parts) > 1 and not all(
                gaps[start + at].may_change for at in accumulate(map(len, parts[:-1]))
            ):
                parts = [word.text]
            for part in parts:  # two of them may still be one word, in their usual spellings
                before, is_affix = texts[-1] if texts else "", labelled.get(start, (None,))[0] in _AFFIXES
                is_listed = before and lexicon.lists(usual(before, before) + usual(part, part))
                if is_listed and gaps[start].may_change and self._is_one_word(before, part, is_affix):
                    texts[-1] += part
                else:
                    texts.append(part)
                start += 1 if word.is_class else len(part)
        words, ends, verdict = found.words, found.ends, found.verdict
        if texts != [word.text for word in words]:
            words = list(map(lexicon.word, texts))
            ends = ends_of(words)
            verdict = verdict and verdict._replace(ends=ends)
        endings = found.route.labeller.endings(line, words, ends)
        respaced = Segmentation(found.route, line, words, ends, verdict, endings)
        respaced.stop = found.stop
        return respaced

    def spelt(self, found: Segmentation) -> Spellings:
        """From normalised spellings. A word whose length changes is all given to its first letter."""
        line, spellings, separators = found.line, dict(found.spellings), found.separators("word")
        gaps, is_plain = line.gaps, not NOT_PLAIN.search(line.text)
        edges = sorted({*line.ends, *separators}) if separators else line.ends
        edges = [at for at in edges if separators.get(at, gaps[at].separator) or not gaps[at].in_word]
        for first, last in zip([0, *edges], edges):
            letters = line.letters[first:last]
            if is_plain and self._spellings[letters] == letters:
                continue
            if line.protection and max(line.protection[first:last]) >= LITERAL:
                continue
            old = line.written(separators, found.spellings, first, last)
            if letters not in CLASSES:
                new = self._spellings[old]
            else:  # a diacritic that was typed after a space goes
                new = old.translate(_DIGITS) if letters == NUMBER else old if fold(old) else ""
            if new != old and len(new) == last - first:
                spellings.update(enumerate(new, first))
            elif new != old:
                spellings |= dict.fromkeys(range(first, last), "") | {first: new}
        return spellings
