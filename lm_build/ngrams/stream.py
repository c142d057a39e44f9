"""A corpus as a file of token numbers, with only its vocabulary in memory."""

import itertools
import os
import re
import shutil
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lm_build.workspace import Workspace
from wordseg_lm.errors import InputError, warn
from wordseg_lm.files.ids import ids_as_words, seem_to_have_ids, split_id
from wordseg_lm.files.raw import raw_blocks
from wordseg_lm.files.skipping import Skipped, one_file
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import display_name, files_under, read_bytes, read_lines, stored_size
from wordseg_lm.formats.kinds import text_of
from wordseg_lm.formats.part import ReadOptions, Request
from wordseg_lm.script.atoms import START, STOP, UNKNOWN

UNK, BOS, EOS = 0, 1, 2
MARKERS = (UNKNOWN, START, STOP)
RAW = "surrogateescape"  # how a word that is not UTF-8 keeps its bytes as a string
_CHUNK = 1 << 20
_WORD = re.compile(rb"[^\0\t\n\r ]+")
_WRAPPING = re.compile(rb"(?m)^[ \t]*<s>(?!\S)|(?<!\S)</s>[ \t\r]*$")
_MARKER = re.compile(rb"(?<![^\0\t\n\r ])</?s>(?![^\0\t\n\r ])")
_LINE_WITH_MARKER = re.compile(rb"(?m)^.*%b.*\n?" % _MARKER.pattern)

Ids = NDArray[np.int32]


def _split(text: bytes) -> list[bytes]:
    """To lmplz, NUL is white space, and a vertical tab or a form feed is not."""
    return _WORD.findall(text) if 0 in text or 11 in text or 12 in text else text.split()


def _numbering() -> defaultdict[bytes, int]:
    numbers: defaultdict[bytes, int] = defaultdict(itertools.count(len(MARKERS)).__next__)
    numbers.update({marker.encode(): number for number, marker in enumerate(MARKERS)})
    numbers[b"<UNK>"] = UNK  # KenLM reads it so
    return numbers


def _words(numbers: dict[bytes, int]) -> list[str]:
    return [word.decode(errors=RAW) for word in numbers if word != b"<UNK>"]


@dataclass(frozen=True)
class TokenStream:
    """`path` holds 32-bit indexes into `words`, with EOS after each sentence."""

    path: str
    words: list[str]

    @classmethod
    def encode(cls, blocks: Iterable[bytes], work: Workspace) -> "TokenStream":
        """From blocks of tokens with white space between them, and LF after each sentence."""
        numbers, path = _numbering(), work.path("tokens")
        with open(path, "wb") as file:
            for block in blocks:
                tokens = _split(block.replace(b"\n", b" </s> "))
                file.write(np.fromiter(map(numbers.__getitem__, tokens), np.int32, len(tokens)).data)
        return cls(path, _words(numbers))

    @classmethod
    def of(cls, sentences: Iterable[Sequence[str]], work: Workspace) -> "TokenStream":
        lines = (" ".join(sentence) + "\n" for sentence in sentences)
        return cls.encode(iter(lambda: "".join(itertools.islice(lines, 2000)).encode(), b""), work)

    def extended(self, sentences: Iterable[Sequence[str]], work: Workspace) -> "TokenStream":
        more = TokenStream.of(sentences, work).mapped(lambda word: [word], work, first=self.words)
        path = shutil.copyfile(self.path, work.path("tokens"))
        with open(path, "ab") as file:
            file.writelines(ids.data for ids in more.chunks())
        return TokenStream(path, more.words)

    def without(self, number: int, work: Workspace) -> "TokenStream":
        with open(path := work.path("tokens"), "wb") as file:
            file.writelines(ids[ids != number].data for ids in self.chunks())
        return TokenStream(path, self.words)

    def __len__(self) -> int:
        return os.path.getsize(self.path) // 4

    def chunks(self) -> Iterator[Ids]:
        with open(self.path, "rb") as file:
            while data := file.read(4 * _CHUNK):
                yield np.frombuffer(data, np.int32)

    def sentences(self) -> Iterator[list[str]]:
        sentence: list[str] = []
        for ids in self.chunks():
            for number in ids.tolist():
                if number == EOS:
                    yield sentence
                    sentence = []
                else:
                    sentence.append(self.words[number])

    def counts(self) -> dict[str, int]:
        """How often each word occurs. The markers are left out."""
        counts = np.zeros(len(self.words), np.int64)
        for ids in self.chunks():
            counts += np.bincount(ids, minlength=len(counts))
        pairs = itertools.islice(zip(self.words, counts.tolist()), len(MARKERS), None)
        return {word: count for word, count in pairs if count}

    def mapped(
        self,
        units: Callable[[str], Sequence[str]],
        work: Workspace,
        between: Sequence[str] = (),
        first: Iterable[str] = (),
    ) -> "TokenStream":
        """Each word replaced by its `units`, with `between` at each space. `first` get the low numbers."""
        numbers, path = _numbering(), work.path("tokens")
        for word in first:
            numbers[word.encode(errors=RAW)]
        table: list[int] = []
        ends = np.zeros(len(self.words), np.int64)
        for index, word in enumerate(self.words):
            table += (
                numbers[u.encode(errors=RAW)] for u in (*between, *([word] if index <= EOS else units(word)))
            )
            ends[index] = len(table)
        flat, lengths, previous = np.array(table, np.int32), np.diff(ends, prepend=0), EOS
        with open(path, "wb") as file:
            for ids in self.chunks():
                at_edge = (ids == EOS) | (np.append(previous, ids[:-1]) == EOS)
                sizes = lengths[ids] - at_edge * len(between)
                shift = np.repeat(ends[ids] - np.cumsum(sizes), sizes)
                file.write(flat[shift + np.arange(len(shift))].data)
                previous = ids[-1]
        return TokenStream(path, _words(numbers))


def _without_markers(
    blocks: Iterable[bytes], name: str, skip_symbols: bool, skipped: Skipped | None
) -> Iterator[bytes]:
    """`<s>` and `</s>` round a line are dropped, as SRILM does. The last line is given its LF."""
    line, block = 1, b"\n"
    for block in blocks:
        if b"s>" in block:
            block = _WRAPPING.sub(b"", block)
            if skip_symbols:
                block = _MARKER.sub(b"", block)
            elif skipped:
                block, count = _LINE_WITH_MARKER.subn(b"", block)
                skipped.add_lines(count, name)
            elif found := _MARKER.search(block):
                line += block.count(b"\n", 0, found.start())
                raise InputError(
                    f"{name}, line {line}: {found[0].decode()} marks a sentence's edge "
                    "and cannot be a word; remove it, or pass --skip-symbols to drop it"
                )
        line += block.count(b"\n")
        yield block
    if block and not block.endswith(b"\n"):
        yield b"\n"


def _text_blocks(source: Source, options: ReadOptions, has_ids: bool) -> Iterator[bytes]:
    for number, text in enumerate(text_of(source, Request(options.fields), options.kind)):
        if has_ids:
            text = "".join([split_id(line)[1] + "\n" for line, _ in source.lines_of(text) if line.strip()])
        elif "\r" in text:
            text = "".join([line + "\n" for line, _ in source.lines_of(text)])
        if not number and not has_ids and seem_to_have_ids(text.split("\n", 50)[:50]):
            warn(ids_as_words(source.name))
        yield text.replace("\v", " ").replace("\f", " ").encode(errors="replace")


def read_tokens(
    paths: Sequence[str],
    options: ReadOptions | None,
    skip_symbols: bool,
    work: Workspace,
    has_ids: bool = False,
) -> TokenStream:
    """Tokenised files of any kind, or without `options` their bytes, as lmplz reads them."""

    def blocks() -> Iterator[bytes]:
        skipped = options.skipped if options else None
        for path in (file for given in paths for file in files_under(given)):
            with one_file(skipped):
                if options is None:
                    found = raw_blocks(path, work.progress.advance, splits_lines=True)
                else:
                    chunks = read_bytes(path, work.progress.advance)
                    found = _text_blocks(
                        Source(display_name(path), chunks, options.encoding, skipped), options, has_ids
                    )
                yield from _without_markers(found, display_name(path), skip_symbols, skipped)
        if skipped:
            skipped.report()

    work.progress.stage("Reading", stored_size(paths))
    stream, name = TokenStream.encode(blocks(), work), display_name(paths[0])
    words = stream.words[len(MARKERS) :]
    if not words:
        raise InputError(f"{name}: has no words; give text with a sentence on each line")
    if touching := [word for word in words if START in word or STOP in word]:
        warn(
            f"{name}: {touching[0]!r} is counted as a word, as are {len(touching) - 1} others in which a "
            "sentence marker touches the text; put a space beside each marker, or remove them"
        )
    return stream


def read_vocabulary(path: str, as_bytes: bool = False) -> set[str]:
    blocks = raw_blocks(path, splits_lines=True) if as_bytes else map(str.encode, read_lines(path))
    return {word.decode(errors=RAW) for block in blocks for word in _split(block)}
