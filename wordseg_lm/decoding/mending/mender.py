"""Mends one line: sets the penalty of an edit, runs the search, and gives each correction a confidence."""

import math
from bisect import bisect
from typing import Any, NamedTuple

from wordseg_lm.decoding import sides
from wordseg_lm.decoding.labelling.classifier import sigmoid
from wordseg_lm.decoding.line import Line, Mending
from wordseg_lm.decoding.mending.rules import Rules
from wordseg_lm.decoding.mending.search import FIXED, DecodedWord, Search
from wordseg_lm.decoding.mending.vocabulary import Vocabulary
from wordseg_lm.model.channel import COMMA, read_channel
from wordseg_lm.model.model import Model
from wordseg_lm.script import atoms
from wordseg_lm.script.letters import ALPHABET, ARABIC_HEH, word_key

_MENDABLE = frozenset(ALPHABET + ARABIC_HEH)
_BEAM, _NARROW_BEAM = 90, 8
_MISREAD = frozenset("ۓأإ")  # they have the keys of ئے and ا, which is what was printed
_LONGEST_USER_WORD = 40  # letters in one of the user's words


class _Reading(NamedTuple):
    """A line as the search sees it, with one character for each letter, space or fixed token."""

    text: str
    fixed: dict[int, str]  # by position, the token that each FIXED stands for
    spans: list[tuple[int, int]]  # where each character is in the line's text


class Mender:
    """Corrects misread words. `channel` is the path of a channel model to use in place of the folder's."""

    def __init__(self, model: Model, channel: str | None, width: int | None) -> None:
        self._model, self._weights, self._width = model, model.weights, width or _BEAM
        self._rules = Rules(read_channel(channel) if channel else model.channel(), model.weights)
        self._vocabulary: Vocabulary | None = None  # clean text never needs it
        self._user_prefixes = {word[:end] for word in model.own.words for end in range(1, len(word) + 1)}

    def _user_word_end(self, line: Line, first: int) -> int:
        """Return the gap after the longest of the user's words that starts at the letter `first`, or 0."""
        end = 0
        for last in range(first + 1, min(len(line.letters), first + _LONGEST_USER_WORD) + 1):
            key = word_key(line.letters[first:last])
            if key not in self._user_prefixes and word_key(key + "ے")[:-1] not in self._user_prefixes:
                break
            is_apart = all(gap.separator or not gap.in_word for gap in (line.gaps[first], line.gaps[last]))
            if key in self._model.own.words and (len(key) > 3 or is_apart):
                end = last
        return end

    def _reading_of(self, line: Line) -> _Reading:
        """Return a line as the search sees it, with a space at each end, as the channel was trained."""
        pieces, fixed, spans, starts, first = [" "], {}, [(0, 0)], line.starts(), 0
        while first < len(line.letters):
            gap = line.gaps[first]
            last = bisect(starts, starts[first])  # one character may be several letters
            if gap.separator and gap.before != sides.EDGE:
                is_layout = not gap.in_word and gap.before in sides.LETTERS and gap.after in sides.LETTERS
                fixed.update({len(spans): atoms.SYMBOL} if is_layout else {})
                pieces.append(FIXED if is_layout else " ")
                spans.append((starts[first] - len(gap.separator), starts[first]))
            user_end = self._user_word_end(line, first) if self._user_prefixes else 0
            last = user_end or last
            key, span = line.key(first, last), (starts[first], starts[last] - len(line.gaps[last].separator))
            if user_end or line.protected(first) or not _MENDABLE.issuperset(key):
                fixed[len(spans)], key = key, FIXED
            pieces.append(key)
            spans += [span] * len(key)
            first = last
        return _Reading("".join(pieces) + " ", fixed, [*spans, (starts[-1], starts[-1])])

    def _penalties(self, line: Line, reading: _Reading, penalty: float) -> tuple[list[float], list[str]]:
        """Return the penalty of an edit at each position, and the letters that the recogniser favoured."""
        penalties = [penalty] * (len(reading.text) + 1)
        favoured = [""] * (len(reading.text) + 1)
        hints, text = iter(line.context.hints), line.text
        hint = next(hints, None)
        for place, (start, _) in enumerate(reading.spans):
            while hint and hint.end <= start:
                hint = next(hints, None)
            if hint and hint.start <= start:
                if hint.confidence is not None:
                    doubt = self._weights["mend.usual_confidence"] - hint.confidence
                    penalties[place] = max(0.0, penalty - self._weights["mend.recogniser"] * doubt)
                favoured[place] = hint.letters and word_key(hint.letters + text[hint.start : hint.end]) + "ے"
        return penalties, favoured

    def _search(
        self, line: Line, reading: _Reading, noise: float, state: Any, width: int
    ) -> list[DecodedWord]:
        """Return the likeliest words of a line. The less its `noise`, the higher the penalty of an edit."""
        if self._vocabulary is None:
            self._vocabulary = Vocabulary(self._model)
        cleanness = max(0.0, 1 - noise / max(0.01, self._weights["mend.full_noise"]))
        penalty = self._weights["mend.edit"] + self._weights["mend.edit_when_clean"] * cleanness
        search = Search(self._vocabulary, self._rules, self._model, width)
        return search.run(reading.text, reading.fixed, *self._penalties(line, reading, penalty), state)

    def likely_words(self, line: Line, noise: float) -> list[str]:
        """Return the likely words of a line that is only context for the next, from a narrow beam."""
        words = self._search(line, self._reading_of(line), noise, self._model.words.no_context, _NARROW_BEAM)
        return [token for word in words for token in (word.word, *[atoms.COMMA] * word.has_comma)]

    def mendings(self, line: Line, noise: float, state: Any) -> list[Mending]:
        """Return a correction for each word whose letters change. `state` is KenLM's, at the line's start."""
        reading, text = self._reading_of(line), line.text
        words = self._search(line, reading, noise, state, self._width)
        mendings: list[Mending] = []
        for index, word in enumerate(words):
            places = [
                at
                for at in range(word.start, _word_end(words, index, reading.text))
                if reading.text[at] != " "
            ]
            if word.is_copy or not places:
                continue
            start, end = reading.spans[places[0]][0], reading.spans[places[-1]][1]
            start = max(start, mendings[-1].end) if mendings else start  # one character may be two letters
            old = "".join([reading.text[at] for at in places])
            is_misread = (
                word.has_comma or not _is_same(old, word.word) or not _MISREAD.isdisjoint(text[start:end])
            )
            if start < end and is_misread:
                new = word.word + COMMA * word.has_comma
                confidence = self._confidence(words, index, old, noise)
                mendings.append(Mending(start, end, text[start:end], new, confidence))
        return mendings

    def _confidence(self, words: list[DecodedWord], index: int, old: str, noise: float) -> float:
        """Return the probability that a mended word is right, from a logistic model.

        The search's own posterior is not enough, since it sees no later word and misses what was pruned.
        """
        word, model = words[index], self._model
        posterior, near = min(max(word.posterior, 0.01), 0.99), words[max(0, index - 1) : index + 2]
        pmis = [model.words.association(a.word, b.word) for a, b in zip(near, near[1:])]
        features = {
            "intercept": 1.0,
            "posterior": math.log(posterior / (1 - posterior)),
            "cost": -word.cost,
            "length": min(len(word.word), 8),
            "log_probability": 3 + model.lexicon.log_probability(word.word),
            "pmi": sum(pmis),
            "was_word": -model.lexicon.in_word_model(old),
            "near_cost": -sum(other.cost for other in near if other is not word),
            "noise": -noise,
        }
        return sigmoid(
            sum(self._weights[f"mend.confidence_{name}"] * value for name, value in features.items())
        )


def _word_end(words: list[DecodedWord], index: int, reading: str) -> int:
    """Return where a word ends. It takes in any specks read as letters, before a fixed token or the end."""
    if index + 1 == len(words):
        return len(reading)
    following = words[index + 1]
    return following.end - 1 if reading[following.end - 1] == FIXED else words[index].end


def _is_same(read: str, word: str) -> bool:
    """Return whether two spellings differ only in ه for ہ or ھ, which is for normalising to change."""
    return len(read) == len(word) and all(
        a == b or (a == ARABIC_HEH and b in "ہھ") for a, b in zip(read, word)
    )
