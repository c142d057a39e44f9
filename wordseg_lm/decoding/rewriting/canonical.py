"""The canonical form: one spacing and one spelling of each word, for search and for comparing texts.

Two words that may be written as one take whichever form the model finds likelier. That depends on the
letters alone, so a query of two words gets the form that they have in a line. An out-of-vocabulary word, such
as a name, is split only into words that the corpus has together, or into a stem and its affix.
"""

from collections.abc import Iterator
from itertools import accumulate, pairwise

from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.labelling.affixes import affix_label
from wordseg_lm.decoding.labelling.blessings import AFTER_ARABIC_AND
from wordseg_lm.decoding.line import CLASSES, LITERAL, NUMBER, Line, Spellings, ends_of
from wordseg_lm.decoding.rewriting.normalising import NOT_PLAIN
from wordseg_lm.decoding.rewriting.respelling import is_fused_pair
from wordseg_lm.decoding.rewriting.spellings import UsualSpellings, sound_alikes, with_inner_noon
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.memo import Memo
from wordseg_lm.model.model import Model
from wordseg_lm.script.function_words import AND, FUNCTION_WORDS
from wordseg_lm.script.letters import fold, with_first_heh, with_inner_ye, word_key

_AFFIXES = (labels.PREFIX, labels.SUFFIX)
# Because, since, although and so. Written solid, they have ن for ں, so the dictionary does not show the pair.
_CONJUNCTIONS = (("کیوں", "کہ"), ("چوں", "کہ"), ("حالاں", "کہ"), ("چناں", "چہ"))
_SHORTEST_STEM = 4
_LONGEST_COMPOUND = 24  # letters
# In log10, how much likelier than the pieces a word must be, for them to count as a misspelling of it.
# An inner ں far more often shows a missing space.
_MISSPELLING_COST, _INNER_NOON_GHUNNA_COST = 0.5, 2.0
_CACHED_WORDS = 40_000
_DIGITS = str.maketrans("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹٫٬", 2 * "0123456789" + ".,")


class Canonical:
    """Rewrites a segmentation in the canonical form. `seams` has where each known compound's parts meet."""

    def __init__(self, model: Model, seams: dict[str, int]) -> None:
        self._model, self._lexicon, self._own, self._seams = model, model.lexicon, model.own, seams
        self._least_association = model.weights["canonical.associated"]
        self._margin = model.weights["canonical.margin"]
        self._usual = Memo(UsualSpellings(model).of, _CACHED_WORDS)
        self._parts = Memo(self._split, _CACHED_WORDS)
        self._spellings = Memo(self._spelling, _CACHED_WORDS)

    def _association(self, first: str, second: str) -> float:
        return self._model.words.association(with_inner_ye(first), with_inner_ye(second))

    def _is_misspelt(self, pieces: list[str], before: str = "", after: str = "") -> bool:
        """Tell whether some pieces, typed solid, are likelier one misspelt word than several words."""
        key, lexicon = "".join(pieces), self._lexicon

        def score(words: list[str]) -> float:
            return lexicon.phrase_score(
                [lexicon.typed_word(word) for word in (before, *words, after) if word]
            )

        if (with_noon := with_inner_noon(key)) != key and lexicon.in_dictionary(with_noon):
            return score([with_noon]) - _INNER_NOON_GHUNNA_COST > score(pieces)
        intended = filter(lexicon.in_word_model, sound_alikes(key))
        return any(score([word]) - _MISSPELLING_COST > score(pieces) for word in intended)

    def _split_gain(self, key: str, first: str, second: str) -> float:
        """Return a log10 ratio that is above 0 if the spaced form is the canonical one."""
        lexicon = self._lexicon
        gain = (
            lexicon.phrase_score([lexicon.typed_word(first), lexicon.typed_word(second)])
            - lexicon.typed_word(key).log_probability
        )
        association = self._association(first, second)
        if lexicon.in_dictionary(key):
            may_be_chance = lexicon.in_word_model(key) and not FUNCTION_WORDS.isdisjoint((first, second))
            return gain - self._margin if may_be_chance or association < self._least_association else gain
        has_stem = affix_label(first, second) is not None and max(len(first), len(second)) >= _SHORTEST_STEM
        if (has_stem or association > self._least_association) and not self._is_misspelt([first, second]):
            return gain + self._margin
        return 0.0

    def _split(self, key: str) -> list[str]:
        """Return a word's parts if their spaced form is the canonical one, and otherwise the word."""
        if key in self._own.words or len(key) > _LONGEST_COMPOUND:
            return [key]
        gains = {}
        for first, second in ((key[:at], key[at:]) for at in range(2, len(key) - 1)):
            if (first, second) in self._own.compounds or is_fused_pair(first, second):
                return [first, second]
            if self._lexicon.in_word_model(first) and self._lexicon.in_word_model(second):
                gains[first, second] = self._split_gain(key, first, second)
        best = max(gains, key=gains.__getitem__, default=None)
        return [part for half in best for part in self._parts[half]] if best and gains[best] > 0 else [key]

    def _spelling(self, word: str) -> str:
        """Return a word's canonical spelling. A compound may take it from the spellings of its parts."""
        lexicon, usual, key = self._lexicon, self._usual, with_first_heh(word_key(word))
        if key in self._own.words:
            return key
        key = with_inner_noon(key)
        if lexicon.in_dictionary(by_parts := "".join([usual[part] for part in self._parts[key]])):
            key = by_parts
        if usual[key] != key or lexicon.in_dictionary(key) or len(key) > _LONGEST_COMPOUND:
            return usual[key]
        wholes = (usual[key[:at]] + usual[key[at:]] for at in range(2, len(key) - 1))
        return next((usual[whole] for whole in wholes if lexicon.in_dictionary(whole)), key)

    def _is_one_word(self, first: str, second: str, is_affix: bool) -> bool:
        """Tell whether the solid form of two words in a row is the canonical one."""
        if first == AND and second in AFTER_ARABIC_AND:  # as Arabic writes it, in a blessing
            return second not in self._own.words
        first, second, own_words = self._usual[first], self._usual[second], self._own.words
        key, shortest = first + second, min(len(first), len(second))
        if (first, second) in _CONJUNCTIONS:
            return own_words.isdisjoint((first, second))
        if shortest < 2 or not self._lexicon.in_dictionary(key) or len(self._parts[key]) > 1:
            return False
        if (first in own_words or second in own_words) and key not in own_words:
            return (first, second) in self._own.bound
        association = self._association(first, second)
        # A function word often starts or ends another word by chance, as جو and اب do in جواب.
        if is_affix or not FUNCTION_WORDS.isdisjoint((first, second)):
            return is_affix or association > 2 * self._least_association
        is_seam = self._seams.get(key) == len(first) or affix_label(first, second) is not None
        return shortest > 2 or is_seam or association > self._least_association

    def _with_misspellings_whole(self, segmentation: Segmentation) -> Iterator[tuple[str, int, int]]:
        """Yield each word with its first and last gap. A misspelt word that was cut is put together again."""
        line, spans = segmentation.line, pairwise([0, *segmentation.ends])
        texts = {span: word.text for span, word in zip(spans, segmentation.words)}
        typed_edges, edges = [0, *line.ends], {0, *segmentation.ends}
        for index, (first, last) in enumerate(pairwise(typed_edges)):
            if (first, last) in texts or last - first > _LONGEST_COMPOUND:
                continue
            cuts = [gap for gap in range(first + 1, last) if gap in edges]
            # An inner ں looks like the end of a word, so what follows it may have gone to the next word.
            if cuts and ({first, last} <= edges or line.letters[cuts[0] - 1] == "ں"):
                pieces = [line.letters[start:end] for start, end in pairwise([first, *cuts, last])]
                before = line.key(typed_edges[index - 1], first) if index else ""
                after = line.key(last, typed_edges[index + 2]) if index + 2 < len(typed_edges) else ""
                if self._is_misspelt(pieces, before, after):
                    edges = edges.difference(cuts) | {first, last}
        for first, last in pairwise(sorted(edges)):
            yield texts.get((first, last)) or line.key(first, last), first, last

    def _parts_in(self, line: Line, word: str, start: int, end: int) -> list[str]:
        """Return the parts of a word of a line, if the line lets it be cut there."""
        # The dictionary has ی for ے inside a word, so only the line shows a pair that was respelt.
        letters = line.letters[start:end]
        parts = self._parts[letters if "ے" in letters[:-1] and len(self._parts[letters]) > 1 else word]
        inner_gaps = accumulate(map(len, parts[:-1]))
        return (
            parts if len(parts) == 1 or all(line.gaps[start + at].may_change for at in inner_gaps) else [word]
        )

    def respaced(self, segmentation: Segmentation) -> Segmentation:
        """Return the same letters with their canonical spacing. Only a number's ending keeps its label."""
        line, labelled, texts = segmentation.line, segmentation.labels(every=False), list[str]()
        for word, start, end in self._with_misspellings_whole(segmentation):
            for part in self._parts_in(line, word, start, end):
                is_affix = start in labelled and labelled[start][0] in _AFFIXES
                if texts and line.gaps[start].may_change and self._is_one_word(texts[-1], part, is_affix):
                    texts[-1] += part
                else:
                    texts.append(part)
                start += len(part)
        words, ends, verdict = segmentation.words, segmentation.ends, segmentation.verdict
        if texts != [word.text for word in words]:
            words = list(map(self._lexicon.word, texts))
            ends = ends_of(words)
            verdict = verdict and verdict._replace(ends=ends)
        endings = segmentation.route.labeller.endings(line, words, ends)
        respaced = Segmentation(segmentation.route, line, words, ends, verdict, endings)
        respaced.stop = segmentation.stop
        return respaced

    def spelt(self, segmentation: Segmentation) -> Spellings:
        """Return the canonical spellings of a line that has its normalised ones.

        A word whose length changes is all given to its first letter.
        """
        line, spellings = segmentation.line, dict(segmentation.spellings)
        separators = segmentation.separators("word")
        gaps, is_plain = line.gaps, not NOT_PLAIN.search(line.text)
        edges = sorted({*line.ends, *separators}) if separators else line.ends
        edges = [at for at in edges if separators.get(at, gaps[at].separator) or not gaps[at].in_word]
        for first, last in zip([0, *edges], edges):
            letters = line.letters[first:last]
            if is_plain and self._spellings[letters] == letters:
                continue
            if line.protection and max(line.protection[first:last]) >= LITERAL:
                continue
            old = line.written(separators, segmentation.spellings, first, last)
            if letters not in CLASSES:
                new = self._spellings[old]
            else:  # a diacritic that was typed after a space goes
                new = old.translate(_DIGITS) if letters == NUMBER else old if fold(old) else ""
            if new != old and len(new) == last - first:
                spellings.update(enumerate(new, first))
            elif new != old:
                spellings |= dict.fromkeys(range(first, last), "") | {first: new}
        return spellings
