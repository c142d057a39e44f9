"""Read the header and the sections of an ARPA file.

Every command reads one through this, so that all accept the same files.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from wordseg_lm.errors import InputError
from wordseg_lm.files.raw import raw_blocks
from wordseg_lm.files.sources import Advance, display_name

MAX_ORDER = 6  # what the kenlm package is compiled for
_DIRECTIVE = re.compile(rb"(?m)^[ \t]*(\\[^\n]*)\n?")
_BLANK_LINE = re.compile(rb"\n[ \t]*(?=\n)")
_FIELD = re.compile(rb"[^ \t]+")
_START = re.compile(r"(?m)^[ \t]*\\data\\[ \t\r]*\n\s*ngram\s+1\s*=")


class Block(NamedTuple):
    """Some lines of one section, and the number in the file of the first."""

    order: int
    line: int
    text: bytes  # whole lines of n-grams, and perhaps blank ones
    is_last: bool = False  # of its order

    def entries(self) -> Iterator[list[bytes]]:
        """Yield the fields of each n-gram: its log probability, its words, and any back-off weight."""
        return filter(None, map(_FIELD.findall, self.text.split(b"\n")))


def is_arpa(start: str) -> bool:
    """Tell whether the start of a text has the header of an ARPA file."""
    return "\\data\\" in start[:4096] and _START.search(start[:4096]) is not None


class ArpaFile:
    """Text before `\\data\\` is passed over, and fields may have tabs or spaces between them."""

    def __init__(
        self, path: str, encoding: str | None = None, advance: Advance | None = None, any_order: bool = False
    ) -> None:
        """Open a file. With `any_order`, accept even a model whose order KenLM cannot load, to copy it."""
        self.name, self._any_order = display_name(path), any_order
        self._blocks = raw_blocks(path, advance, encoding=encoding, may_be_windows=not any_order)
        self.sizes: list[int] = []

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {problem}; correct or rebuild the file")

    def _pieces(self) -> Iterator[tuple[int, bool, bytes]]:
        """Yield runs of n-grams and the directives between them, each after its line number and a flag.

        A directive is a line that starts with a backslash, and the flag is true for those.
        """
        line = 1
        for block in self._blocks:
            block = block.replace(b"\r", b"") if b"\r" in block else block
            for index, piece in enumerate(_DIRECTIVE.split(block) if b"\\" in block else [block]):
                yield line, index % 2 == 1, piece
                line += index % 2 + piece.count(b"\n")

    def _read_sizes(self, first: int, piece: bytes) -> None:
        """Add the header's counts of n-grams to `sizes`."""
        for line, text in enumerate(piece.split(b"\n"), first):
            if declaration := re.fullmatch(
                rb"\s*ngram\s+%d\s*=\s*(\d{1,18})\s*" % (len(self.sizes) + 1), text
            ):
                self.sizes.append(int(declaration[1]))
            elif text.strip():
                raise self.error(line, f"expected ngram {len(self.sizes) + 1}=COUNT")

    def blocks(self) -> Iterator[Block]:
        """Yield the n-grams in blocks, and check each section against the header."""
        pieces, line, order, count = self._pieces(), 1, 0, 0
        for line, is_directive, piece in pieces:
            if is_directive and piece.strip() == b"\\data\\":
                break
            if line == 1 and piece.lstrip().startswith((b"iARPA", b"qARPA")):
                raise InputError(
                    f"{self.name}: this is IRSTLM's own {piece.lstrip()[:5].decode()} format, whose numbers "
                    "mean something else; convert it with `compile-lm --text=yes IN OUT.arpa`"
                )
        else:
            raise InputError(f"{self.name}: has no \\data\\ line, so it is not ARPA; see `lm-build arpa`")
        for line, is_directive, piece in pieces:
            if order > len(self.sizes):
                if piece.strip():
                    raise self.error(line, "there is text after \\end\\")
            elif not is_directive and not order:
                self._read_sizes(line, piece)
            elif not is_directive:
                count += piece.count(b"\n") + 1 - len(_BLANK_LINE.findall(b"\n" + piece + b"\n"))
                yield Block(order, line, piece)
            else:
                self._check_section(line, order, count, piece.strip())
                if order:
                    yield Block(order, line, b"", True)
                order, count = order + 1, 0
        if order <= len(self.sizes):
            raise self.error(line, "the file stops before \\end\\")

    def _check_section(self, line: int, order: int, count: int, following: bytes) -> None:
        if not (2 <= len(self.sizes) <= MAX_ORDER or (self._any_order and self.sizes)):
            raise self.error(line, f"the model has order {len(self.sizes)}, and KenLM takes 2 to {MAX_ORDER}")
        if order and count != self.sizes[order - 1]:
            raise self.error(
                line, f"the header promises {self.sizes[order - 1]} {order}-grams, but there are {count}"
            )
        expected = "\\end\\" if order == len(self.sizes) else f"\\{order + 1}-grams:"
        if following != expected.encode():
            raise self.error(line, f"expected {expected}")


def entry_line(order: int, fields: list[bytes]) -> bytes:
    """Join an n-gram's fields with tabs and spaces where KenLM wants them."""
    return b"\t".join([fields[0], b" ".join(fields[1 : order + 1]), *fields[order + 1 :]]) + b"\n"


def header(sizes: list[int]) -> bytes:
    """Return the header for a model that has these numbers of n-grams of each order."""
    return b"\\data\\\n" + b"".join(b"ngram %d=%d\n" % pair for pair in enumerate(sizes, 1))


def plain_lines(file: ArpaFile, allowed: set[bytes] | None, sizes: list[int]) -> Iterator[bytes]:
    """Yield all that follows the header, laid out as KenLM wants it.

    With `allowed`, an n-gram is left out unless each of its words is in that set or is a tag like <s>.
    `sizes` is filled with the number of n-grams of each order.
    """
    for block in file.blocks():
        if block.order > len(sizes):
            sizes.append(0)
            yield b"\n\\%d-grams:\n" % block.order
        entries = list(block.entries())
        if allowed is not None:
            if block.order == 1:
                words = (word for fields in entries for word in fields[1:2])
                allowed.update(word for word in words if word.startswith(b"<") and word.endswith(b">"))
            entries = [fields for fields in entries if allowed.issuperset(fields[1 : block.order + 1])]
        sizes[-1] += len(entries)
        yield b"".join([entry_line(block.order, fields) for fields in entries])
    yield b"\n\\end\\\n"
