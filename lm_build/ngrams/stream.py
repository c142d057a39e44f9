"""Holds a corpus as a file of word ids, with only its vocabulary in memory."""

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
_MARKERS_AROUND_LINE = re.compile(rb"(?m)^[ \t]*<s>(?!\S)|(?<!\S)</s>[ \t\r]*$")
_MARKER = re.compile(rb"(?<![^\0\t\n\r ])</?s>(?![^\0\t\n\r ])")
_LINE_WITH_MARKER = re.compile(rb"(?m)^.*%b.*\n?" % _MARKER.pattern)

Ids = NDArray[np.int32]


def _split(text: bytes) -> list[bytes]:
    """Split into tokens as lmplz does: NUL is white space, and a vertical tab or a form feed is not."""
    return _WORD.findall(text) if 0 in text or 11 in text or 12 in text else text.split()


def _new_ids() -> defaultdict[bytes, int]:
    """Return a mapping that gives each new word the next id, after those of <unk>, <s> and </s>."""
    word_ids: defaultdict[bytes, int] = defaultdict(itertools.count(len(MARKERS)).__next__)
    word_ids.update({marker.encode(): word_id for word_id, marker in enumerate(MARKERS)})
    word_ids[b"<UNK>"] = UNK  # KenLM reads it so
    return word_ids


def _words(word_ids: dict[bytes, int]) -> list[str]:
    return [word.decode(errors=RAW) for word in word_ids if word != b"<UNK>"]


@dataclass(frozen=True)
class TokenStream:
    """A tokenised corpus. The file holds 32-bit indexes into `words`, with EOS after each sentence."""

    path: str
    words: list[str]

    @classmethod
    def encode(cls, blocks: Iterable[bytes], work: Workspace) -> "TokenStream":
        """Make a stream from blocks of tokens, with white space between them and LF after each sentence."""
        word_ids, path = _new_ids(), work.path("tokens")
        with open(path, "wb") as file:
            for block in blocks:
                tokens = _split(block.replace(b"\n", b" </s> "))
                file.write(np.fromiter(map(word_ids.__getitem__, tokens), np.int32, len(tokens)).data)
        return cls(path, _words(word_ids))

    @classmethod
    def of(cls, sentences: Iterable[Sequence[str]], work: Workspace) -> "TokenStream":
        """Make a stream from sentences of tokens."""
        lines = (" ".join(sentence) + "\n" for sentence in sentences)
        return cls.encode(iter(lambda: "".join(itertools.islice(lines, 2000)).encode(), b""), work)

    def extended(self, sentences: Iterable[Sequence[str]], work: Workspace) -> "TokenStream":
        """Return a copy with more sentences at its end."""
        more = TokenStream.of(sentences, work).mapped(lambda word: [word], work, first=self.words)
        path = shutil.copyfile(self.path, work.path("tokens"))
        with open(path, "ab") as file:
            file.writelines(ids.data for ids in more.chunks())
        return TokenStream(path, more.words)

    def without(self, word_id: int, work: Workspace) -> "TokenStream":
        """Return a copy with every occurrence of one word dropped."""
        with open(path := work.path("tokens"), "wb") as file:
            file.writelines(ids[ids != word_id].data for ids in self.chunks())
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
            for word_id in ids.tolist():
                if word_id == EOS:
                    yield sentence
                    sentence = []
                else:
                    sentence.append(self.words[word_id])

    def counts(self) -> dict[str, int]:
        """Count each word. <unk>, <s> and </s> are left out."""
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
        """Return a copy with each word replaced by its `units`, and the tokens of `between` at each space.

        The words of `first` get the lowest ids.
        """
        word_ids, path = _new_ids(), work.path("tokens")
        for word in first:
            word_ids[word.encode(errors=RAW)]
        table: list[int] = []
        ends = np.zeros(len(self.words), np.int64)
        for index, word in enumerate(self.words):
            table += (
                word_ids[u.encode(errors=RAW)] for u in (*between, *([word] if index <= EOS else units(word)))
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
        return TokenStream(path, _words(word_ids))


def _without_markers(
    blocks: Iterable[bytes], name: str, skip_symbols: bool, skipped: Skipped | None
) -> Iterator[bytes]:
    """Drop <s> and </s> around a line, as SRILM does, and end the last line with LF.

    Inside a line they are an error, unless `skip_symbols` drops them or `skipped` takes the line.
    """
    line, block = 1, b"\n"
    for block in blocks:
        if b"s>" in block:
            block = _MARKERS_AROUND_LINE.sub(b"", block)
            if skip_symbols:
                block = _MARKER.sub(b"", block)
            elif skipped:
                block, count = _LINE_WITH_MARKER.subn(b"", block)
                skipped.add_lines(count, name)
            elif marker := _MARKER.search(block):
                line += block.count(b"\n", 0, marker.start())
                raise InputError(
                    f"{name}, line {line}: {marker[0].decode()} marks a sentence's edge "
                    "and cannot be a word; remove it, or pass --skip-symbols to drop it"
                )
        line += block.count(b"\n")
        yield block
    if block and not block.endswith(b"\n"):
        yield b"\n"


def _text_blocks(source: Source, options: ReadOptions, has_ids: bool) -> Iterator[bytes]:
    """Yield a file's text as UTF-8 with LF line ends, without its utterance ids if it has them."""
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
    """Read tokenised files of any kind. With no `options`, read their raw bytes as lmplz does."""

    def blocks() -> Iterator[bytes]:
        skipped = options.skipped if options else None
        for path in (file for given in paths for file in files_under(given)):
            with one_file(skipped):
                if options is None:
                    file_blocks = raw_blocks(path, work.progress.advance, splits_lines=True)
                else:
                    chunks = read_bytes(path, work.progress.advance)
                    file_blocks = _text_blocks(
                        Source(display_name(path), chunks, options.encoding, skipped), options, has_ids
                    )
                yield from _without_markers(file_blocks, display_name(path), skip_symbols, skipped)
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
    """Read the set of tokens in a file. With `as_bytes` it is not decoded, as in lmplz."""
    blocks = raw_blocks(path, splits_lines=True) if as_bytes else map(str.encode, read_lines(path))
    return {word.decode(errors=RAW) for block in blocks for word in _split(block)}
