"""What Word's and Excel's files share: a zip of XML parts that refer to each other (ECMA-376, part 2)."""

import codecs
import posixpath
import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import groupby
from typing import IO
from urllib.parse import unquote

from wordseg_lm.errors import InputError, warn
from wordseg_lm.files.source import Source
from wordseg_lm.formats.containers import Rebuilt, staged
from wordseg_lm.formats.part import BLOCK_LENGTH, MAX_RECORD, Passed
from wordseg_lm.formats.tree import Tree, parse_xml

Piece = tuple["Package", str, str]  # the input, one of its members, and the next text of that member
_WITH_OTHER_TEXT = re.compile(
    r"/(charts|diagrams|drawings|threadedComments)/[^/]+\.xml$|^xl/comments.*\.xml$"
)
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    LookupError,
    ValueError,
    EOFError,
    RuntimeError,
    StopIteration,
    OSError,
)


class Package:
    def __init__(self, name: str, original: IO[bytes], most: int) -> None:
        """Open a zip that unpacks to `most` bytes at most. No member gives more than its stated size."""
        self.name, self.original, self.archive = name, original, zipfile.ZipFile(original)
        if sum(member.file_size for member in self.archive.infolist()) > most:
            raise InputError(f"{name}: unpacks to over {most:,} bytes; split it into smaller files")
        self.main = next(path for kind, path in self.relations("").values() if kind == "officeDocument")
        self.if_changed = list[str]()  # what the user must then be told
        if any(path.startswith("_xmlsignatures/") for path in self.archive.NameToInfo):
            self.if_changed.append("its digital signature does not hold for the repaired text; sign it again")

    def blocks(self, path: str, most: int) -> Iterator[str]:
        """Yield the text of a member of up to `most` bytes."""
        if self.archive.getinfo(path).file_size > most:
            raise InputError(f"{self.name}: {path} has over {most:,} bytes; split it into smaller files")
        decoder = codecs.getincrementaldecoder("utf-8")()
        with self.archive.open(path) as file:
            while data := file.read(8 * BLOCK_LENGTH):
                yield decoder.decode(data)
        decoder.decode(b"", final=True)

    def tree(self, path: str) -> Tree:
        return parse_xml("".join(self.blocks(path, MAX_RECORD)).removeprefix("\ufeff"), f"{self.name}:{path}")

    def other_text(self) -> list[Passed]:
        """Return the text of the members that are not repaired."""
        why = "the text of charts, diagrams, drawings and a workbook's notes is not read; edit it by hand"
        paths = filter(_WITH_OTHER_TEXT.search, self.archive.NameToInfo)
        return [
            Passed(re.sub("<[^<>]*>", "", "".join(self.blocks(path, MAX_RECORD))), why, path)
            for path in paths
        ]

    def _unquoted(self, folder: str, target: str) -> str:
        return (
            target
            if posixpath.join(folder, target).lstrip("/") in self.archive.NameToInfo
            else unquote(target)
        )

    def relations(self, path: str) -> dict[str, tuple[str, str]]:
        """Return the kind and the path of each part that one refers to, by id."""
        folder, name = posixpath.split(path)
        listed = posixpath.join(folder, "_rels", f"{name}.rels")
        links = self.tree(listed).root.children[0].children if listed in self.archive.NameToInfo else []
        return {
            link.attributes["Id"]: (
                link.attributes["Type"].rpartition("/")[2],
                posixpath.normpath(
                    posixpath.join(folder, self._unquoted(folder, link.attributes["Target"]))
                ).lstrip("/"),
            )
            for link in links
        }


@contextmanager
def opened(source: Source, what: str, most: int) -> Iterator[Package]:
    """Open a package, and give one message for any damage that comes to light while it is read."""
    original = source.seekable()
    try:
        package = Package(source.name, original, most)
        yield package
        if damaged := package.archive.testzip():
            raise zipfile.BadZipFile(damaged)
    except _DAMAGE:
        raise InputError(f"{source.name}: is not a whole {what}; save it again, with no password") from None


def _noted(part: Rebuilt) -> Rebuilt:
    """Give the package's warnings once a part of it has changed, and return the part."""
    package = part.content[0]
    while part.is_changed and package.if_changed:
        warn(f"{package.name}: {package.if_changed.pop()}")
    return part


def write(parts: Iterable[Rebuilt], output: IO[bytes]) -> None:
    """Write the package again. Every member keeps its place, its time and its attributes."""
    with staged(map(_noted, parts), output) as (pieces, stage), ExitStack() as stack:
        rewritten: dict[str, IO[bytes]] = {}
        for (package, path), group in groupby(pieces, lambda piece: piece[:2]):  # noqa: B007
            rewritten[path] = stack.enter_context(tempfile.SpooledTemporaryFile(BLOCK_LENGTH))
            rewritten[path].writelines(text.encode() for _, _, text in group)
            rewritten[path].seek(0)
        old = package.archive
        with zipfile.ZipFile(stage, "w") as new:
            new.comment = old.comment
            for member in old.infolist():
                like = zipfile.ZipInfo(member.filename, member.date_time)
                like.compress_type, like.external_attr = member.compress_type, member.external_attr
                like.create_system = member.create_system
                like.file_size = 2 * member.file_size  # an upper bound, from which zipfile decides on ZIP64
                with (
                    rewritten.pop(member.filename, None) or old.open(member) as given,
                    new.open(like, "w") as file,
                ):
                    shutil.copyfileobj(given, file)
