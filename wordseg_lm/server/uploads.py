"""A file that the page has sent: reading it within the limits, and writing it back as the same kind."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from wordseg_lm.errors import InputError
from wordseg_lm.files.compression import compressing, compression_of_content
from wordseg_lm.files.selection import for_a_program
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import decompress, stream_chunks
from wordseg_lm.formats.kinds import KINDS, kind_of, parts_of
from wordseg_lm.formats.part import Part, Request
from wordseg_lm.server.limits import MAX_CELLS, MAX_CHARACTERS, MAX_FILE, MAX_UNPACKED, RequestError


class Upload:
    """`name` is only shown, and its extension helps to tell the kind. It is never used as a path."""

    def __init__(self, name: str, stored: bytes, is_pasted: bool, tracks_changes: bool = False) -> None:
        self.name, self._is_pasted = name, is_pasted
        self._compression = compression_of_content(stored[:16])
        content = unpacked(name, stored)
        self._source = Source(name, stream_chunks(io.BytesIO(content)), "utf-8" if is_pasted else None)
        if not is_pasted and (reason := for_a_program(name, self._source.head)):
            raise InputError(f"{name}: a repair could break {reason}; paste its text instead")
        self.kind = kind_of(self._source, Request(), "text" if is_pasted else None)
        if tracks_changes and self.kind is not KINDS["docx"]:
            raise InputError(f"{name}: is no Word document, so it cannot hold revisions")
        fields = _parquet_columns(name, content) if self.kind is KINDS["parquet"] else []
        self._request = Request(fields, tracks_changes=tracks_changes)

    def close(self) -> None:
        self._source.close()

    def parts(self) -> Iterator[Part]:
        """Yield the parts of the file, with every column of a table."""
        characters = texts = 0
        for part in parts_of(self._source, self._request, self.kind, self._is_pasted, False):
            characters, texts = characters + sum(map(len, part.texts)), texts + len(part.texts)
            if characters > MAX_CHARACTERS:
                raise _too_large(self.name, f"has over {MAX_CHARACTERS:,} characters of text")
            if texts > MAX_CELLS:
                raise _too_large(self.name, f"has over {MAX_CELLS:,} cells or paragraphs")
            yield part

    def written(self, rebuilt_parts: Iterable[Any]) -> bytes:
        """Return the file that the rebuilt parts make, compressed as the original was."""
        with compressing(stored := io.BytesIO(), self._compression) as output:
            if self.kind.is_binary:
                self.kind.write(rebuilt_parts, output)
            else:
                text = "".join(rebuilt_parts)
                output.write(
                    text.encode("utf-8-sig" if self._source.saved.needs_byte_order_mark else "utf-8")
                )
        return stored.getvalue()


def unpacked(name: str, stored: bytes) -> bytes:
    """Return a file's bytes with any compression undone. Refuse one that is, or unpacks, too large."""
    if len(stored) > MAX_FILE:
        raise _too_large(name, f"has over {MAX_FILE:,} bytes")
    content = io.BytesIO()
    for chunk in decompress(stream_chunks(io.BytesIO(stored)), name):
        content.write(chunk)
        _check_unpacked(name, content.tell())
    # A member of a Word or Excel file never gives more than its stated size. Their readers report damage.
    with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
        _check_unpacked(name, sum(member.file_size for member in zipfile.ZipFile(content).infolist()))
    return content.getvalue()


def _too_large(name: str, problem: str) -> RequestError:
    return RequestError(413, f"{name}: {problem}; split it, or repair it with `wordseg-lm segment`")


def _check_unpacked(name: str, size: int) -> None:
    if size > MAX_UNPACKED:
        raise _too_large(name, f"unpacks to over {MAX_UNPACKED:,} bytes")


def _parquet_columns(name: str, content: bytes) -> list[str]:
    """Return the columns of text, having checked the table's size."""
    try:
        import pyarrow.parquet
    except ImportError:
        return []  # the reader says how to install it
    from wordseg_lm.formats.parquet import text_columns

    try:
        table = pyarrow.parquet.ParquetFile(io.BytesIO(content))
        groups = list(map(table.metadata.row_group, range(table.num_row_groups)))
        _check_unpacked(name, encoded := sum(group.total_byte_size for group in groups))
        if (
            sum(group.column(at).num_values for group in groups for at in range(group.num_columns))
            > MAX_CELLS
        ):
            raise _too_large(name, f"has over {MAX_CELLS:,} cells")
        # One stored value may fill a whole column, so the rows are measured a few at a time.
        size = 0
        for rows in table.iter_batches(MAX_UNPACKED // max(1, encoded)):
            _check_unpacked(name, size := size + rows.nbytes)
        return text_columns(table.schema_arrow)
    except (pyarrow.ArrowException, OSError, UnicodeError):
        return []  # the reader names the damage
