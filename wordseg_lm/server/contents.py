"""The texts of an uploaded file as the page shows them, in the columns that the user chose."""

from collections.abc import Iterator, Sequence
from typing import Any

from wordseg_lm.decoding.context import following
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.formats.audit import urdu_letters
from wordseg_lm.formats.part import Part
from wordseg_lm.review.changes import TextChange, part_changes

SAMPLE_LENGTH = 40  # characters by which a user can tell a text


class Contents:
    """A text goes by its index in the whole file, so an answer keeps its place when other columns are chosen.

    If `chosen_columns` is None, every column that has Urdu is chosen.
    """

    def __init__(self, parts: Sequence[Part], chosen_columns: Sequence[str] | None) -> None:
        self._parts, samples = parts, dict[str, str]()
        for part in parts:
            for cell, text in zip(part.cells, part.texts):
                if not samples.setdefault(str(cell.column), "") and urdu_letters(text):
                    samples[str(cell.column)] = text[:SAMPLE_LENGTH]
        self.columns = [{"name": name, "sample": sample} for name, sample in samples.items() if sample]
        self._chosen = set(filter(samples.get, samples) if chosen_columns is None else chosen_columns)

    def _chosen_texts(self) -> Iterator[tuple[int, Part, list[int]]]:
        """Yield the index of each part's first text, the part, and the places in it of the chosen texts."""
        first = 0
        for part in self._parts:
            places = range(len(part.texts))
            yield (
                first,
                part,
                [at for at in places if not part.cells or str(part.cells[at].column) in self._chosen],
            )
            first += len(part.texts)

    def texts(self) -> list[dict[str, Any]]:
        return [
            {"index": first + at, "text": part.texts[at], "cell": part.cells[at] if part.cells else None}
            for first, part, places in self._chosen_texts()
            for at in places
        ]

    def changes(self, decoder: Decoder) -> dict[int, list[TextChange]]:
        """Return the changes that the file can take, by the index of their text."""
        changes, before = dict[int, list[TextChange]](), ""
        for first, part, places in self._chosen_texts():
            repairs = list(part.texts)
            for at in places:
                hints = part.hints[at] if part.hints else ()
                repairs[at] = decoder.repair(part.texts[at], before, hints, with_confidences=True)
                before = "" if part.cells else following(before, part.texts[at])  # each cell stands alone
            for at, change in part_changes(part, repairs):
                changes.setdefault(first + at, []).append(change)
        return changes
