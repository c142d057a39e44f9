"""Scores text with a model folder, or with any ARPA file or KenLM binary."""

import os
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from wordseg_lm.decoding.ranking.rankers import SCORERS, score_all
from wordseg_lm.decoding.ranking.techniques import TECHNIQUES, Scores
from wordseg_lm.decoding.ranking.voting import VOTES
from wordseg_lm.errors import OptionError, require_choice, require_number, require_text, require_texts
from wordseg_lm.files.json_text import to_utf8
from wordseg_lm.files.sources import split_lines
from wordseg_lm.memo import Memo
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.opening import open_any, open_pieces
from wordseg_lm.model.units import mismatch, units_of_file
from wordseg_lm.model.user_words import Path
from wordseg_lm.results import Alternative
from wordseg_lm.scoring.fluency import fluency_sum
from wordseg_lm.scoring.perplexity import Score, Total, WordScore
from wordseg_lm.scoring.rows import Figures, TokenisedLines
from wordseg_lm.scoring.spelt_classes import sentences
from wordseg_lm.script.atoms import STOP
from wordseg_lm.script.tokenising import Tokeniser, missing_spaces

# With no spelling model, each character of an unknown word, and its end, is one of a hundred. That is
# dearer than a known word in any language, so a hypothesis cannot fluency_sum by being garbled.
_COST_PER_CHARACTER = 2.0


class Scorer:
    """Gives log10 probabilities and perplexity, and reranks. It can be pickled, and shared between threads.

    With a model folder, text is tokenised as its corpus was and every token pays for its characters.
    With a file, or if the text is `tokenised` already, the figures are those of KenLM's `query`.

    Args:
        model: A model folder, an ARPA file or a KenLM binary. The default is the bundled model.
        tokenised: Split the text at white space only, even for a model folder.
        edges: Put <s> and </s> round each sentence.
        piece_model: A SentencePiece model that encodes each line first, for an n-gram model of its pieces.
        word_bonus: What `rerank` adds to a hypothesis's score for each of its words.
    """

    def __init__(
        self,
        model: Path | None = None,
        *,
        tokenised: bool = False,
        edges: bool = True,
        piece_model: Path | None = None,
        word_bonus: float = 0.0,
    ) -> None:
        require_number("word_bonus", word_bonus)
        self._path, self._edges = None if model is None else folder.path_of(model), bool(edges)
        self._is_file, self._word_bonus = self._path is not None and os.path.isfile(self._path), word_bonus
        self._tokenised, self._tokenise = tokenised or self._is_file, Tokeniser()
        self._words = open_any(self._path) if self._path and self._is_file else self._model.words
        self._lines = TokenisedLines(self._words.kenlm, self._edges, hides_markers=True)
        self._spellings = Memo[str, float](lambda word: self._model.spelling.cost(word))
        self._path, self._piece_model = self._path and os.path.abspath(self._path), None
        if piece_model is not None:
            if not self._is_file:
                raise OptionError(
                    "a piece model goes with an n-gram model of its pieces; "
                    "give that ARPA file or binary as the model"
                )
            self._piece_model = os.path.abspath(folder.path_of(piece_model))
            self._pieces = open_pieces(self._piece_model).encode_as_pieces

    @classmethod
    def load(
        cls,
        model: Path | None = None,
        *,
        tokenised: bool = False,
        edges: bool = True,
        piece_model: Path | None = None,
        word_bonus: float = 0.0,
    ) -> "Scorer":
        """Open a model, as `Scorer(...)` does.

        Args:
            model: A model folder, an ARPA file or a KenLM binary. The default is the bundled model.
            tokenised: Split the text at white space only, even for a model folder.
            edges: Put <s> and </s> round each sentence.
            piece_model: A SentencePiece model that encodes each line first.
            word_bonus: What `rerank` adds to a hypothesis's score for each of its words.
        """
        return cls(model, tokenised=tokenised, edges=edges, piece_model=piece_model, word_bonus=word_bonus)

    def __getstate__(self) -> dict[str, Any]:
        options = {"edges": self._edges, "piece_model": self._piece_model, "word_bonus": self._word_bonus}
        return {"model": self._path, "tokenised": self._tokenised, **options}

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
        """Return the figures of a text, with those of each word. Each line is scored on its own."""
        total, words = Total(), list[WordScore]()
        for line_words in self._scored_lines(text):
            total.add(line_words, fluency_sum(line_words, self._words.log_probability))
            words += line_words
        return total.score(words)

    def total(self, lines: Iterable[str]) -> Score:
        """Return the figures of many texts together, in flat memory and so without `words`."""
        require_texts(lines, "score")
        total = Total()
        for words in (words for text in lines for words in self._scored_lines(text)):
            total.add(words, fluency_sum(words, self._words.log_probability))
        return total.score()

    def _scored_lines(self, text: str) -> list[list[WordScore]]:
        require_text(text)
        return [self.words(line) for line, _ in split_lines(text) or [("", "")]]

    def techniques(self, text: str, names: Iterable[str] = tuple(TECHNIQUES)) -> dict[str, float]:
        """Return the papers' scores for a segmentation, which is taken as one sentence."""
        scores, by_name = self._for_techniques(text), {}
        for name in [names] if isinstance(names, str) else names:
            require_choice("technique", name, [known for known in SCORERS if known not in VOTES])
            [by_name[name]] = score_all(self._model, name, [scores])
        return by_name

    def rerank(
        self,
        texts: Iterable[str],
        scores: Sequence[float] | None = None,
        *,
        weight: float = 1.0,
        technique: str | None = None,
        unknown_penalty: float | None = None,
        word_bonus: float | None = None,
    ) -> list[Alternative]:
        """Return hypotheses, best first, by their own `scores` plus `weight` times the model's.

        Args:
            texts: The hypotheses of one utterance.
            scores: The recogniser's score of each. Higher is better.
            weight: What the language model's log10 probability is multiplied by.
            technique: One of the papers' scores, in place of the word model's.
            unknown_penalty: What is taken off for each unknown word. The default is 0 where a word pays
                for its spelling, and otherwise 2 for each character and 2 more.
            word_bonus: What is added for each word. The default is the scorer's own.
        """
        require_texts(texts, "score")
        require_number("weight", weight)
        require_number("word_bonus", bonus := self._word_bonus if word_bonus is None else word_bonus)
        texts = list(texts)
        if scores is not None and len(scores) != len(texts):
            raise OptionError(f"there are {len(texts)} texts and {len(scores)} scores; give one for each")
        if technique is None:
            model_scores = [self._penalised(text, unknown_penalty) for text in texts]
        elif unknown_penalty is not None:
            raise OptionError(
                "a technique charges for spelling, and takes no unknown penalty; drop one of them"
            )
        else:
            require_choice("technique", technique, SCORERS)
            model_scores = (
                score_all(self._model, technique, list(map(self._for_techniques, texts))) if texts else []
            )
        own = [0.0] * len(texts) if scores is None else scores
        ranked = (
            Alternative(text, given + weight * score + bonus * len(text.split()))
            for text, given, score in zip(texts, own, model_scores)
        )
        # The tokeniser puts back a space that is missing after ے or ں, so that slip costs nothing.
        return sorted(
            ranked, key=lambda one: (-one.score, 0 if self._tokenised else missing_spaces(one.text))
        )

    def _penalised(self, text: str, penalty: float | None) -> float:
        """Return a text's log10 probability, less the penalty for its unknown words."""
        words = [word for line_words in self._scored_lines(text) for word in line_words]
        score = Total().add(words).score(words)
        if penalty is not None:
            require_number("unknown_penalty", penalty)
            return score.log10 - abs(penalty) * score.unknown  # decoders disagree on its sign
        characters = sum(len(word.word) + 1 for word in score.words if word.unknown)
        return score.log10 - _COST_PER_CHARACTER * characters * self._tokenised

    def _for_techniques(self, text: str) -> Scores:
        require_text(text)
        return Scores(self._model, self._tokenise(text).split())

    def words(self, line: str) -> list[WordScore]:
        """Return the score of each token of one line."""
        if self._tokenised:
            words = self._encoded([line])[0].split()
            scores = self._words.kenlm.full_scores(self._lines.with_unk(words), self._edges, self._edges)
            texts = [word.decode(errors="surrogatepass") for word in words]
            return [WordScore(word, *score) for word, score in zip([*texts, STOP], scores)]
        word_scores = []
        for sentence in sentences(line):
            scores = self._words.kenlm.full_scores(
                " ".join([word for word, _ in sentence[:-1]]), self._edges, self._edges
            )
            for (word, cost), (log10, ngram, is_unknown) in zip(sentence, scores):
                cost += self._spellings[word] if is_unknown and word[0] != "<" else 0.0
                word_scores.append(WordScore(word, log10 - cost, ngram, is_unknown))
        return word_scores

    def figures(self, lines: Iterable[str], weighs_unknown: bool = True) -> list[Figures]:
        """Return for each line the totals that `words` would give, but more quickly."""
        if self._tokenised:
            return self._lines.figures(self._encoded(lines), weighs_unknown)
        return [Total().add(self.words(line)).figures() for line in lines]

    def mismatch(self, sample: str) -> str | None:
        """Return a warning if a sample of text is not cut into the units of a model file."""
        if not self._path or not self._is_file or not sample.strip():
            return None
        tokens = self._encoded([" ".join(sample.split()[:200])])[0].decode(errors="replace").split()
        return mismatch(self._path, units_of_file(self._path), tokens)

    @property
    def spells_unknown_words(self) -> bool:
        """Tell whether an unknown word pays for its spelling, or only has the high probability of <unk>."""
        return not self._tokenised

    def _encoded(self, lines: Iterable[str]) -> list[bytes]:
        if self._piece_model:
            lines = map(" ".join, (self._pieces(to_utf8(line).decode()) for line in lines))
        return [line.encode("utf-8", "surrogatepass") for line in lines]
