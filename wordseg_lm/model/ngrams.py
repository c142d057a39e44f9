"""Loading and querying a KenLM model."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress

import kenlm

from wordseg_lm.errors import ModelError
from wordseg_lm.memo import Memo
from wordseg_lm.script.atoms import START, STOP


def _load(path: str, name: str) -> kenlm.Model:
    if not os.path.isfile(path):
        raise ModelError(f"{name}: no such model; check the path")
    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    config.load_method = kenlm.LoadMethod.LAZY  # mmap: pages are read when used, and shared by processes
    try:
        return kenlm.Model(os.fsencode(path), config)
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
    """Scores are log10 probabilities."""

    def __init__(self, path: str, name: str | None = None) -> None:
        self.kenlm = _load(path, name or path)
        self.order: int = self.kenlm.order
        self.no_context, self.sentence_start = kenlm.State(), kenlm.State()
        self.kenlm.NullContextWrite(self.no_context)
        self.kenlm.BeginSentenceWrite(self.sentence_start)
        self._last = Memo(self._score_last)

    def phrase(self, tokens: str) -> float:
        """The score of space-separated tokens, anywhere in a sentence."""
        score: float = self.kenlm.score(tokens, False, False)
        return score

    def association(self, first: str, second: str) -> float:
        """Pointwise mutual information: how much likelier the second word is after the first."""
        if first == START:
            score: float = self.kenlm.score(second, True, False)
            return score - self.phrase(second)
        return self.phrase(f"{first} {second}") - self.phrase(first) - self.phrase(second)

    def sentence(self, tokens: Sequence[str], order: int | None = None) -> float:
        """The score of a whole sentence, from n-grams no longer than `order`."""
        if order is None or order >= self.order:
            score: float = self.kenlm.score(" ".join(tokens))
            return score
        padded = (START, *tokens, STOP)
        return sum(self._last[padded[max(0, end - order) : end]] for end in range(2, len(padded) + 1))

    def _score_last(self, ngram: tuple[str, ...]) -> float:
        state, score = self.no_context, 0.0
        for token in ngram:
            before, state = state, kenlm.State()
            score = self.kenlm.BaseScore(before, token, state)
        return score


def is_binary(path: str) -> bool:
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return file.read(8) == b"mmap lm "


def open_any(path: str) -> NgramModel:
    """A binary, or an ARPA file. One that KenLM does not take as it was saved goes through a plain copy."""
    if is_binary(path):
        return NgramModel(path)
    import tempfile  # slow to import

    from wordseg_lm.reading.arpa import ArpaFile, header, plain_lines

    if os.path.isfile(path):
        with open(path, "rb") as file, suppress(ModelError):
            if file.read(16).lstrip(b"\n").startswith(b"\\data\\\n"):
                return NgramModel(path)
    source = ArpaFile(path)
    lines = plain_lines(source, None, [])
    with tempfile.TemporaryDirectory() as folder:
        with open(plain := os.path.join(folder, "plain.arpa"), "wb") as copy:
            first = next(lines)  # by now the header has been read
            copy.write(header(source.sizes) + first)
            copy.writelines(lines)
        return NgramModel(plain, name=path)
