"""Write the outputs of some files to one place, and what a filter rejects of them to another."""

import codecs
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import IO, Any, NamedTuple

from wordseg_lm.commands.pipeline import File
from wordseg_lm.errors import InputError, warn
from wordseg_lm.files.atomic import NothingToWrite, descriptor_of, output_file
from wordseg_lm.files.json_text import to_utf8
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.skipping import with_bad_bytes
from wordseg_lm.formats.kinds import TEXT, kind_named_by


class Output(NamedTuple):
    """What one part of a file has become.

    That is bytes for a text format, a list of `Spool`s for a view, or what a binary format's `write` takes.
    """

    content: Any
    rejected: Any = None
    is_changed: bool = True


class Frame(NamedTuple):
    """What an output format writes before and after all of its lines."""

    head: str = ""
    foot: str = ""


def encoded(rebuilt: Any) -> Any:
    """Encode a part of a text format, and leave one of a binary format as it is."""
    return with_bad_bytes(rebuilt) if isinstance(rebuilt, str) else rebuilt


def warn_of_binary_name(path: str | None, file: File | None = None) -> None:
    """Warn of an output that is named as a workbook, a Word document or Parquet, and will not be one."""
    named = kind_named_by(path or "") or TEXT
    written = file.kind if file and not file.is_view else TEXT
    if named.is_binary and named != written and not (file and file.is_in_place):
        what = "the same kind of file as the input" if written.is_binary else "text"
        warn(f"{path}: is written as {what}, and is no .{named.name} file; give it another name")


class _Sink:
    """An open output, to which the text of one file after another is written."""

    def __init__(self, stream: IO[bytes], path: str | None, head: str, progress: Progress | None) -> None:
        self.stream, self.path, self._progress = stream, path, progress
        self._is_stream = descriptor_of(path) is not None
        self.is_terminal = self._is_stream and stream.isatty()
        self._head, self._is_empty, self._is_mid_line = head.encode(), True, False
        self._file: File | None = None

    def _byte_order_mark(self, file: File) -> bytes:
        """Return any byte-order mark that the program which opens the file needs. A stream gets none."""
        is_kept = (file.kind != TEXT or file.is_in_place) and not file.is_view and not self._is_stream
        return codecs.BOM_UTF8 if is_kept and file.source and file.source.saved.needs_byte_order_mark else b""

    def write(self, file: File, content: Any) -> None:
        chunks = (to_utf8(text) for spool in content for text in spool) if file.is_view else [content]
        for chunk in filter(None, chunks):
            if self.is_terminal and self._progress:
                self._progress.clear()
            if self._is_empty:
                self.stream.write(self._byte_order_mark(file) + self._head)
            elif self._is_mid_line and file is not self._file:  # the last file had no final newline
                self.stream.write(b"\n")
            self.stream.write(chunk)
            self._file, self._is_empty, self._is_mid_line = file, False, not chunk.endswith((b"\n", b"\r"))
        if self._is_stream:
            self.stream.flush()

    def end(self, foot: str) -> None:
        self.stream.write(self._head * self._is_empty + foot.encode())


def _unless_unchanged(outputs: Iterable[Output]) -> Iterator[Output]:
    """Leave a file that needs no repair in its place, so that it keeps its time, links and encoding."""
    is_changed = False
    for output in outputs:
        is_changed |= output.is_changed
        yield output
    if not is_changed:
        raise NothingToWrite


def _write_binary(file: File, outputs: Iterable[Output], sinks: list[_Sink], is_first: bool) -> None:
    if not is_first or any(sink.is_terminal for sink in sinks):
        raise InputError(f"{file.name}: its output is a binary file of its own; give -o a file or a folder")
    if len(sinks) == 1:
        file.kind.write((output.content for output in outputs), sinks[0].stream)
    else:
        from wordseg_lm.formats import parquet  # the one binary format that can be filtered

        pairs = ((output.content, output.rejected) for output in outputs)
        parquet.write_each(pairs, [sink.stream for sink in sinks])


def write(
    files: Iterable[tuple[File, Iterator[Output]]],
    path: str | None,
    rejects: str | None,
    frame: Frame,
    is_in_place: bool,
    progress: Progress | None = None,
) -> None:
    """Write some files to `path`, which appears only when they are all done, and after `rejects`."""
    with ExitStack() as stack:
        sinks = [_Sink(stack.enter_context(output_file(path, is_in_place)), path, frame.head, progress)]
        if rejects is not None:
            sinks.append(_Sink(stack.enter_context(output_file(rejects)), rejects, "", progress))
        has_binary_file = False
        for number, (file, outputs) in enumerate(files):
            outputs = _unless_unchanged(outputs) if is_in_place else outputs
            if file.kind.is_binary and not file.is_view:
                _write_binary(file, outputs, sinks, is_first=not number)
                has_binary_file = True
            elif has_binary_file:
                raise InputError(f"{file.name}: cannot follow a binary file in one output; give -o a folder")
            else:
                for output in outputs:
                    for sink, content in zip(sinks, (output.content, output.rejected)):
                        sink.write(file, content)
            for sink in () if number else sinks:
                warn_of_binary_name(sink.path, file)
        sinks[0].end(frame.foot)
