"""Sets some paragraphs of a corpus aside, so that a model can be measured on text that it has not seen."""

import hashlib
import re
from collections.abc import Iterable, Iterator

from lm_build.workspace import Workspace
from wordseg_lm.script.letters import WORD_PATTERN

LEAST_CORPUS_WORDS = 2_000  # a smaller corpus can spare too little to measure anything
MOST_HELD_WORDS = 20_000
_RUNS = 20  # the held-out text is about so many runs of paragraphs, from all over the corpus
_WORD = re.compile(WORD_PATTERN)


def count_words(text: str) -> int:
    """Count the words in Urdu's script. Numbers and Latin text are left out."""
    return len(_WORD.findall(text))


class HeldOut:
    """Collects about `share` of a corpus's words in `paragraphs`, as the rest passes through `split`."""

    def __init__(self, share: float, work: Workspace) -> None:
        self._share, self._work = share, work
        self.paragraphs: list[str] = []

    def split(self, paragraphs: Iterable[str]) -> Iterator[str]:
        """Yield the paragraphs to train on. Repeats are dropped first, so none is on both sides."""
        path = self._work.path("distinct-paragraphs.txt")
        with open(path, "w+", encoding="utf-8", errors="surrogatepass", newline="\n") as copy:
            corpus_words = 0
            for paragraph in _distinct(paragraphs):
                corpus_words += count_words(paragraph)
                copy.write(paragraph + "\n")
            copy.seek(0)
            distinct = (line[:-1] for line in copy)
            is_enough = corpus_words >= LEAST_CORPUS_WORDS
            yield from self._without_runs(distinct, corpus_words) if is_enough else distinct

    def _without_runs(self, paragraphs: Iterable[str], corpus_words: int) -> Iterator[str]:
        """Hold out a run of paragraphs whenever the held-out words fall a run's length behind their share."""
        wanted_words = min(self._share * corpus_words, MOST_HELD_WORDS)
        shortfall, is_in_run = 0.0, False
        for paragraph in paragraphs:
            words = count_words(paragraph)
            is_in_run = shortfall > (0 if is_in_run else wanted_words / _RUNS)
            shortfall += words * wanted_words / corpus_words
            if is_in_run and 0 < words <= wanted_words:
                self.paragraphs.append(paragraph)
                shortfall -= words
            else:
                yield paragraph


def _distinct(paragraphs: Iterable[str]) -> Iterator[str]:
    seen = set[bytes]()
    for paragraph in paragraphs:
        digest = hashlib.blake2b(paragraph.strip().encode(errors="surrogatepass"), digest_size=8).digest()
        if digest not in seen:
            seen.add(digest)
            yield paragraph
