"""Load and query a KenLM model."""

import os
import re
from collections.abc import Sequence

import kenlm

from wordseg_lm.errors import ModelError
from wordseg_lm.files import guard
from wordseg_lm.memo import Memo
from wordseg_lm.script.atoms import START, STOP


def _load_by_ascii_path(path: str, config: kenlm.Config) -> kenlm.Model:
    """Load a model through a link or a copy whose path is ASCII, and then remove that."""
    import shutil
    import tempfile

    # The usual temporary folder of Windows has the user's name in its path.
    folders = (tempfile.gettempdir(), os.environ.get("PUBLIC"), os.environ.get("PROGRAMDATA"))
    parent = next((folder for folder in folders if folder and folder.isascii()), None)
    with tempfile.TemporaryDirectory(dir=parent) as folder:
        alias = os.path.join(folder, "model")
        try:
            os.link(path, alias)
        except OSError:
            shutil.copyfile(path, alias)
        config.load_method = kenlm.LoadMethod.READ  # Windows cannot remove a file that is mapped
        return kenlm.Model(os.fsencode(alias), config)


def _load_by_any_path(path: str, config: kenlm.Config) -> kenlm.Model:
    """Load a model, even on Windows, where KenLM's narrow call cannot open a path that is not ASCII."""
    try:
        return kenlm.Model(os.fsencode(path), config)
    except (OSError, UnicodeError) as error:
        if os.path.abspath(path).isascii() or "FormatLoadException" in str(error):
            raise
    return _load_by_ascii_path(path, config)


def _load(path: str, name: str) -> kenlm.Model:
    """Load a model, and turn KenLM's errors into messages that call the file `name`."""
    if not os.path.isfile(path):
        raise ModelError(f"{name}: no such model; check the path")
    guard.reads(path)
    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    config.load_method = kenlm.LoadMethod.LAZY  # mmap: pages are read when used, and shared by processes
    try:
        return _load_by_any_path(path, config)
    except (OSError, UnicodeError) as error:
        # What is left out is the path again, and the place in KenLM's source.
        reason = re.sub(r"^.*?' \((.*threw \w+(?: because `.*?')?\.? *)?", "", " ".join(str(error).split()))
        reason = "".join(filter(str.isprintable, reason.removesuffix(")")))[:160]
        if "positive log probability" in reason.lower():
            raise ModelError(
                f"{name}: has a log probability above 0; convert it with `lm-build build_binary -i`"
            ) from None
        raise ModelError(
            f"{name}: KenLM cannot load it ({reason}); give a whole ARPA file or binary"
        ) from None


class NgramModel:
    """An n-gram model whose scores are log10 probabilities.

    Words are passed to the bindings as bytes where that is quicker.
    """

    def __init__(self, path: str, name: str | None = None) -> None:
        self.kenlm = _load(path, name or path)
        self.order: int = self.kenlm.order
        self.no_context, self.sentence_start = kenlm.State(), kenlm.State()
        self.kenlm.NullContextWrite(self.no_context)
        self.kenlm.BeginSentenceWrite(self.sentence_start)
        self.score_word, self._score = self.kenlm.BaseScore, self.kenlm.score
        self._ngram_scores = Memo(self._score_last)
        self._unigram_scores = Memo(self.phrase)

    def phrase(self, tokens: str) -> float:
        """Score space-separated tokens that may stand anywhere in a sentence."""
        score: float = self._score(tokens.encode(), False, False)
        return score

    def knows(self, word: str) -> bool:
        """Tell whether a word is in the vocabulary."""
        return word.encode() in self.kenlm

    def log_probability(self, word: str) -> float:
        """Return the log10 probability of one word, out of context."""
        return self._unigram_scores[word]

    def association(self, first: str, second: str) -> float:
        """Return the pointwise mutual information of two words in a row, in log10."""
        if first == START:
            score: float = self._score(second, True, False)
            return score - self.log_probability(second)
        return self.phrase(f"{first} {second}") - self.log_probability(first) - self.log_probability(second)

    def sentence(self, tokens: Sequence[str], order: int | None = None) -> float:
        """Score a whole sentence, from n-grams no longer than `order`."""
        if order is None or order >= self.order:
            score: float = self._score(" ".join(tokens))
            return score
        padded = (START, *tokens, STOP)
        return sum(self._ngram_scores[padded[max(0, end - order) : end]] for end in range(2, len(padded) + 1))

    def advance(self, state: kenlm.State, word: str) -> tuple[float, kenlm.State]:
        """Return the score of a word after a state, and the state that follows it."""
        after = kenlm.State()
        score: float = self.score_word(state, word, after)
        return score, self.sentence_start if word == STOP else after

    def state_after(self, words: Sequence[str]) -> kenlm.State:
        """Return the state after some words that have no context."""
        state = self.no_context
        for word in words:
            _, state = self.advance(state, word)
        return state

    def _score_last(self, ngram: tuple[str, ...]) -> float:
        """Score the last word of an n-gram, given the others."""
        return self.advance(self.state_after(ngram[:-1]), ngram[-1])[0]
