"""A datatrove pipeline step that repairs the spacing of each document."""

from collections.abc import Iterable, Iterator

from datatrove.data import Document
from datatrove.pipeline.formatters.base import BaseFormatter
from datatrove.utils.typeshelper import StatHints

from wordseg_lm.errors import ArgumentError
from wordseg_lm.segmenter import Segmenter


class SpacingFormatter(BaseFormatter):  # type: ignore[misc]  # datatrove has no type information
    """Repairs each document's text. datatrove's statistics count the documents that were `changed`.

    Args:
        segmenter: The model and options to repair with. The default is `Segmenter(level="written")`, which
            repairs errors and keeps the writer's other choices.
        keep_original: A key of the metadata, under which every document keeps its text as it was read.
    """

    name = "Urdu spacing"

    def __init__(self, segmenter: Segmenter | None = None, *, keep_original: str | None = None) -> None:
        super().__init__()
        if not isinstance(segmenter, Segmenter | None):
            raise ArgumentError(
                f"the segmenter is of type {type(segmenter).__name__}; give Segmenter(model, level=...)"
            )
        if not isinstance(keep_original, str | None):
            raise ArgumentError(f"keep_original is {keep_original!r}; give a key, such as 'original'")
        self.segmenter = segmenter or Segmenter(level="written")
        self.keep_original = keep_original

    def format(self, text: str) -> str:
        return self.segmenter.segment(text)

    def run(self, data: Iterable[Document], rank: int = 0, world_size: int = 1) -> Iterator[Document]:
        for document in data:
            original = document.text
            with self.track_time():
                document.text = self.format(original)
            if self.keep_original:
                document.metadata[self.keep_original] = original
            self.stat_update(StatHints.total)
            if document.text != original:
                self.stat_update("changed")
            yield document
