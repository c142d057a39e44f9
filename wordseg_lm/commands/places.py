"""Saying where in a file something lies."""

from wordseg_lm.commands.pipeline import File
from wordseg_lm.files.encodings import count_line_ends
from wordseg_lm.formats.part import Part


class Places:
    """It is told of each part of one file in turn."""

    def __init__(self, file: File) -> None:
        self._file, self._lines, self._texts = file, 0, 0

    def passed(self, part: Part) -> None:
        self._lines, self._texts = self._lines + count_line_ends(part.source), self._texts + len(part.texts)

    def of(self, part: Part, index: int, offset: int) -> str:
        """Of an offset in one of the texts of the part in hand."""
        name = self._file.name
        if part.cells:
            row, column, sheet = part.cells[index]
            cell = f"row {row}, column {column}" if column else f"row {row}"
            return f"{name}, sheet {sheet}, {cell}" if sheet else f"{name}, {cell}"
        if part.in_source is None:
            unit = "line of text" if self._file.kind.is_ocr else "paragraph"
            return f"{name}, {unit} {self._texts + index + 1}"
        before = part.source[: part.in_source(index, offset)]
        column = len(before) - max(before.rfind("\n"), before.rfind("\r"))
        return f"{name}, line {self._lines + count_line_ends(before) + 1}, column {column}"
