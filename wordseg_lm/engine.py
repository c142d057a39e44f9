"""A model with its decoders: what the Python API and the commands share."""

from collections.abc import Iterable, Iterator

from wordseg_lm.context import lines_in_context
from wordseg_lm.decoder import Decoder
from wordseg_lm.memo import Memo
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.passage import Passage
from wordseg_lm.respelling import respelled


class Engine:
    """It holds nothing that changes but caches, so threads can share it. It is pickled as its arguments."""

    def __init__(self, path: str | None = None, entries: Iterable[str] = ()) -> None:
        self._entries = tuple(entries)
        self.model = Model(path, self._entries)
        self._path = path and self.model.path
        self.decoders: Memo[Options, Decoder] = Memo(lambda o: Decoder(self.model, o), size=8)

    def __reduce__(self) -> tuple[type["Engine"], tuple[str | None, tuple[str, ...]]]:
        return Engine, (self._path, self._entries)

    def _prepared(self, line: str, options: Options) -> tuple[Decoder, str]:
        decoder = self.decoders[options]
        return decoder, respelled(self.model, line, decoder.passages(line)) if options.respell else line

    def passages(
        self, line: str, options: Options, confidence: bool = False, before: str = ""
    ) -> Iterator[Passage]:
        decoder, line = self._prepared(line, options)
        return decoder.passages(line, confidence, before)

    def text(self, line: str, options: Options, before: str = "") -> str:
        decoder, line = self._prepared(line, options)
        return options.spelt(decoder.text(line, before))

    def repaired(self, text: str, options: Options, before: str = "") -> str:
        """Any number of lines, with their endings kept."""
        return "".join(
            [self.text(line, options, seen) + ending for line, ending, seen in lines_in_context(text, before)]
        )

    def alternatives(self, line: str, options: Options, count: int) -> list[Passage]:
        decoder, line = self._prepared(line, options)
        return decoder.alternatives(line, count)
