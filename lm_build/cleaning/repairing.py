"""Repairs a corpus before it is counted, without teaching the new model the old one's mistakes."""

from collections.abc import Iterable, Iterator, Sequence

from lm_build.cleaning.neighbours import Neighbours
from lm_build.corpus.sentences import tokenised
from lm_build.ngrams.stream import TokenStream
from lm_build.workspace import Workspace, cores
from wordseg_lm import Segmenter
from wordseg_lm.model.model import Model
from wordseg_lm.script.letters import is_urdu

_MIN_SOLID_COUNT = 3


class Repairer:
    """Repairs paragraphs on every core, with the model at `path` and a user's own entries."""

    def __init__(self, path: str | None, entries: Sequence[str], work: Workspace) -> None:
        self._path, self._entries, self._work = path, entries, work
        self.solid = set[str]()  # the unknown words that the corpus writes several times, and never spaced

    def __call__(self, paragraphs: Iterable[str]) -> Iterator[str]:
        """Yield each paragraph repaired. A first pass finds the words in `solid`, which are kept whole."""
        with open(
            self._work.path("paragraphs.txt"), "w+", encoding="utf-8", errors="surrogatepass", newline="\n"
        ) as copy:
            copy.writelines(paragraph + "\n" for paragraph in paragraphs)
            copy.seek(0)
            self.solid = self._always_solid(
                TokenStream.of(([sentence] for sentence in tokenised(copy)), self._work)
            )
            copy.seek(0)
            self._work.progress.stage("Repairing the corpus")
            segmenter = Segmenter(self._path, words=[*self._entries, *sorted(self.solid)], level="morpheme")
            yield from segmenter.segment_many((line[:-1] for line in copy), cores())

    def _always_solid(self, stream: TokenStream) -> set[str]:
        """Return the words that the model lacks, and that the corpus writes often and never spaced."""
        if not len(stream):
            return set()
        corpus, lexicon = Neighbours(stream), Model(self._path).lexicon
        return {
            word
            for word, count in corpus.counts.items()
            if count >= _MIN_SOLID_COUNT
            and is_urdu(word)
            and not lexicon.in_dictionary(word)
            and not any(corpus.bigram_count(word[:at], word[at:]) for at in range(1, len(word)))
        }
