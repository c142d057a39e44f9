"""Scoring text with a model folder, or with any ARPA file or KenLM binary."""

import os
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from wordseg_lm.decoding.ranking.rankers import SCORERS, score_all
from wordseg_lm.decoding.ranking.techniques import TECHNIQUES, Scores
from wordseg_lm.decoding.ranking.voting import VOTES
from wordseg_lm.errors import OptionError, require_choice, require_number, require_text, require_texts
from wordseg_lm.files.sources import split_lines
from wordseg_lm.memo import Memo, is_short
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.opening import open_any
from wordseg_lm.results import Alternative
from wordseg_lm.scoring.perplexity import Score, Total, WordScore, as_given
from wordseg_lm.script.atoms import START, STOP, UNKNOWN
from wordseg_lm.script.letters import ZWNJ
from wordseg_lm.script.tokenising import Tokeniser, missing_spaces

# With no spelling model, each character of an unknown word, and its end, is one of a hundred. That is
# dearer than a known word in any language, so a hypothesis cannot gain by being garbled.
_BY_CHARACTER = 2.0


class Scorer:
    """Log10 probabilities, perplexity and reranking. It can be pickled, and shared between threads.

    With a model folder, text is tokenised as its corpus was and an unknown word pays for its spelling.
    With a file, or if the text is `tokenised` already, the figures are those of KenLM's `query`.
    `edges` puts <s> and </s> round each sentence.
    """

    def __init__(
        self, model: str | os.PathLike[str] | None = None, *, tokenised: bool = False, edges: bool = True
    ) -> None:
        self._path, self._edges = None if model is None else folder.path_of(model), edges
        self._is_file = self._path is not None and os.path.isfile(self._path)
        self._tokenised, self._tokenise = tokenised or self._is_file, Tokeniser()
        self._words = open_any(self._path) if self._path and self._is_file else self._model.words
        self._spellings = Memo(lambda word: self._model.spelling.cost(word), keep=is_short)
        self._path = self._path and os.path.abspath(self._path)

    @classmethod
    def load(
        cls, model: str | os.PathLike[str] | None = None, *, tokenised: bool = False, edges: bool = True
    ) -> "Scorer":
        """Open a model folder, an ARPA file or a KenLM binary. The default is the bundled model."""
        return cls(model, tokenised=tokenised, edges=edges)

    def __getstate__(self) -> dict[str, Any]:
        return {"model": self._path, "tokenised": self._tokenised, "edges": self._edges}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Scorer.__init__(self, **state)

    @cached_property
    def _model(self) -> Model:
        if self._is_file:
            raise OptionError(
                f"a technique needs a ligature model too, and {self._path} is one file; give a folder"
            )
        return Model(self._path)

    def score(self, text: str) -> Score:
        """The figures of a text, with those of each word. Each line is scored on its own."""
        require_text(text)
        words = [word for line, _ in split_lines(text) or [("", "")] for word in self._line(line)]
        return Total().add(words).score(words)

    def total(self, lines: Iterable[str]) -> Score:
        """The figures of many texts together, in flat memory and so without `words`."""
        require_texts(lines, "score")
        return Total().add(word for line in lines for word in self.score(line).words).score()

    def techniques(self, text: str, names: Iterable[str] = tuple(TECHNIQUES)) -> dict[str, float]:
        """The papers' scores for a segmentation, which is taken as one sentence."""
        scores, found = self._for_techniques(text), {}
        for name in [names] if isinstance(names, str) else names:
            require_choice("technique", name, [known for known in SCORERS if known not in VOTES])
            [found[name]] = score_all(self._model, name, [scores])
        return found

    def rerank(
        self,
        texts: Iterable[str],
        scores: Sequence[float] | None = None,
        *,
        weight: float = 1.0,
        technique: str | None = None,
        unknown_penalty: float | None = None,
    ) -> list[Alternative]:
        """Hypotheses, best first, by their own `scores` plus `weight` times the model's.

        `unknown_penalty` is taken off for each unknown word. Its default is 0 where a word pays for its
        spelling, and otherwise 2 for each character and 2 more.
        """
        require_texts(texts, "score")
        require_number("weight", weight)
        texts = list(texts)
        if scores is not None and len(scores) != len(texts):
            raise OptionError(f"there are {len(texts)} texts and {len(scores)} scores; give one for each")
        if technique is None:
            found = [self._penalised(self.score(text), unknown_penalty) for text in texts]
        elif unknown_penalty is not None:
            raise OptionError(
                "a technique charges for spelling, and takes no unknown penalty; drop one of them"
            )
        else:
            require_choice("technique", technique, SCORERS)
            found = score_all(self._model, technique, list(map(self._for_techniques, texts))) if texts else []
        own = [0.0] * len(texts) if scores is None else scores
        ranked = (Alternative(text, given + weight * score) for text, given, score in zip(texts, own, found))
        # The tokeniser puts back a space that is missing after ے or ں, so that slip costs nothing.
        return sorted(
            ranked, key=lambda found: (-found.score, 0 if self._tokenised else missing_spaces(found.text))
        )

    def _penalised(self, score: Score, penalty: float | None) -> float:
        if penalty is not None:
            require_number("unknown_penalty", penalty)
            return score.log10 - abs(penalty) * score.unknown  # decoders disagree on its sign
        characters = sum(len(word.word) + 1 for word in score.words if word.unknown)
        return score.log10 - _BY_CHARACTER * characters * self._tokenised

    def _for_techniques(self, text: str) -> Scores:
        require_text(text)
        return Scores(self._model, self._tokenise(text).split())

    def _line(self, line: str) -> list[WordScore]:
        if self._tokenised:
            return self._sentence(as_given(line))
        sentences = filter(None, map(str.split, self._tokenise(line).replace(ZWNJ, " ").split("\n")))
        return [
            word._replace(log10=word.log10 - self._spellings[word.word]) if word.unknown else word
            for sentence in list(sentences) or [[]]
            for word in self._sentence(sentence)
        ]

    def _sentence(self, words: list[str]) -> list[WordScore]:
        """KenLM would take a literal <s> or </s> for the marker."""
        safe = " ".join(UNKNOWN if word in (START, STOP) else word for word in words)
        scores = self._words.kenlm.full_scores(safe, self._edges, self._edges)
        return [WordScore(word, *score) for word, score in zip([*words, STOP], scores)]
