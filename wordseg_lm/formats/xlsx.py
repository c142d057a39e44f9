"""Excel workbooks: some columns of one sheet. Every other byte of every part is kept.

A changed cell becomes an inline string. It is then text whatever it starts with, and the shared string
that it had stays as it was for other cells.
"""

import codecs
import posixpath
import re
import shutil
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, islice
from typing import IO, NamedTuple

from wordseg_lm.errors import InputError, warn
from wordseg_lm.files.source import Source
from wordseg_lm.formats.columns import HEADER_WITHIN, named_columns, no_such_column
from wordseg_lm.formats.containers import Rebuilt, container_part, staged
from wordseg_lm.formats.part import MAX_RECORD, PART, Part, Request
from wordseg_lm.formats.runs import Run
from wordseg_lm.formats.tree import Element, Tree, parse_xml
from wordseg_lm.script.edits import edited

MAX_SHEET, MAX_STRINGS = 4_000_000_000, 500_000_000  # bytes of XML; the shared strings are held in memory
_TEXT = re.compile(r"<(\w+:)?rPh\b.*?</(?:\w+:)?rPh>|<((?:\w+:)?t)(?:\s[^<>]*)?(?<!/)>([^<]*)", re.S)


class Cell(NamedTuple):
    element: Element
    column: int
    content: str  # the markup of its string, which may have runs in several fonts
    run: Run


def _run(content: str) -> Run:
    run = Run()
    for found in _TEXT.finditer(content):
        if found[2]:  # and not a phonetic guide
            run.add_escaped(found.start(3), found[3])
    return run


def _column(reference: str, following: int) -> int:
    letters, number = reference.rstrip("0123456789"), 0
    for letter in letters[:3]:
        number = 26 * number + ord(letter) - 64
    return number - 1 if letters else following


class _Workbook:
    def __init__(self, name: str, archive: zipfile.ZipFile) -> None:
        self._name, self.archive = name, archive
        book = next(path for kind, path in self._relations("").values() if kind == "officeDocument")
        parts = self._relations(book)
        self.sheets = {
            sheet.attributes["name"]: parts[value][1]
            for sheet in self._tree(book).root.descendants()
            for key, value in sheet.attributes.items()
            if sheet.name == "sheet" and key.endswith(":id") and parts[value][0] == "worksheet"
        }
        self._strings = [
            tree.source[item.opened : item.closing]
            for kind, path in parts.values()
            if kind == "sharedStrings"
            for _, tree, _ in self._batches(path, "si", MAX_STRINGS)
            for item in tree.root.children[0].children
        ]

    def _open(self, path: str, most: int) -> IO[bytes]:
        if self.archive.getinfo(path).file_size > most:
            raise InputError(
                f"{self._name}: {path} has over {most:,} bytes; split the workbook, or save it as CSV"
            )
        return self.archive.open(path)

    def _tree(self, path: str) -> Tree:
        with self._open(path, MAX_RECORD) as file:
            return parse_xml(file.read().decode("utf-8-sig"), f"{self._name}:{path}")

    def _relations(self, path: str) -> dict[str, tuple[str, str]]:
        folder, name = posixpath.split(path)
        found = [
            link.attributes
            for link in self._tree(posixpath.join(folder, "_rels", f"{name}.rels")).root.children[0].children
        ]
        return {
            link["Id"]: (
                link["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for link in found
        }

    def _batches(self, path: str, item: str, most: int) -> Iterator[tuple[str, Tree, str]]:
        """Some whole items as a tree, with the text that comes before them and after them."""
        first, last = re.compile(rf"<(\w+:)?{item}[\s>/]"), re.compile(rf"(?s).*</(\w+:)?{item}>")
        decoder, text, searched = codecs.getincrementaldecoder("utf-8")(), "", 0
        with self._open(path, most) as file:
            while data := file.read(8 * PART):
                text += decoder.decode(data)
                if (end := last.match(text, searched)) and (start := first.search(text)):
                    yield (
                        text[: start.start()],
                        parse_xml(f"<_>{text[start.start() : end.end()]}</_>", f"{self._name}:{path}"),
                        "",
                    )
                    text = text[end.end() :]
                if (searched := max(0, len(text) - 99)) > MAX_RECORD:
                    raise InputError(
                        f"{self._name}: a row of {path} has over {MAX_RECORD:,} characters; delete it"
                    )
        yield "", parse_xml("<_></_>", self._name), text

    def _cells(self, tree: Tree, row: Element) -> list[Cell]:
        """Those that hold text. The result of a formula is not among them."""
        cells, column = [], -1
        for cell in row.named("c"):
            column, kind = _column(cell.attributes.get("r", ""), column + 1), cell.attributes.get("t")
            for value in () if cell.named("f") else cell.named("v" if kind == "s" else "is"):
                content = (
                    self._strings[int(value.text)]
                    if kind == "s"
                    else tree.source[value.opened : value.closing]
                )
                cells.append(Cell(cell, column, content, _run(content)))
        return cells

    def rows(self, path: str) -> Iterator[tuple[str, Tree, list[list[Cell]], str]]:
        for before, tree, after in self._batches(path, "row", MAX_SHEET):
            yield before, tree, [self._cells(tree, row) for row in tree.root.children[0].named("row")], after

    def first_rows(self, path: str) -> list[list[str]]:
        found = []
        for row in islice((row for _, _, rows, _ in self.rows(path) for row in rows), HEADER_WITHIN):
            texts = {cell.column: cell.run.text for cell in row}
            found.append([texts.get(column, "") for column in range(max(texts, default=-1) + 1)])
        return found


def _headers(name: str, book: _Workbook, fields: Sequence[str]) -> dict[str, dict[int, set[int]]]:
    """For each sheet to repair, the columns under each header row. A field may be Sheet!column."""
    tops = {sheet: book.first_rows(path) for sheet, path in book.sheets.items()}
    wanted = dict[str, list[str]]()
    found: dict[str, dict[int, set[int]]] = {}
    for field in fields:
        sheet, _, column = field.partition("!")
        wanted.setdefault(sheet if sheet in tops and column else "", []).append(
            column if sheet in tops and column else field
        )
    for sheet, names in wanted.items():
        places = [
            (other, number, columns)
            for other in ([sheet] if sheet else tops)
            for number, row in enumerate(tops[other])
            if (columns := named_columns(row, names))
        ]
        if not places:
            raise no_such_column(name, names, tops.get(sheet) or next(iter(tops.values()), []))
        sheet, number, columns = places[0]
        found.setdefault(sheet, {}).setdefault(number, set()).update(columns)
        if others := [other for other, _, _ in places if other != sheet]:
            warn(f"{name}: only sheet {sheet!r} is read; for another, add --field '{others[0]}!{names[0]}'")
    if not found:
        raise no_such_column(name, (), next(iter(tops.values()), []))
    return found


def _inline(tree: Tree, cell: Cell, text: str) -> str:
    content = edited(cell.content, cell.run.edits(cell.run.text, text))
    content = _TEXT.sub(
        lambda found: f'<{found[2]} xml:space="preserve">{found[3]}' if found[2] else found[0], content
    )
    tag = tree.start_tag(cell.element, {"t": "inlineStr"})
    prefix = tag[1:].split()[0].removesuffix("c")
    content = re.sub(
        r"<(/?)(?:\w+:)?", lambda found: f"<{found[1]}{prefix}", content
    )  # as this sheet names them
    return f"{tag}<{prefix}is>{content}</{prefix}is></{prefix}c>"


def _build(
    book: _Workbook, path: str, edges: tuple[str, str], tree: Tree, cells: list[Cell], repaired: list[str]
) -> tuple[zipfile.ZipFile, str, str]:
    changed = [(cell, text) for cell, text in zip(cells, repaired) if text != cell.run.text]
    edits = [(cell.element.start, cell.element.end, _inline(tree, cell, text)) for cell, text in changed]
    return book.archive, path, edges[0] + edited(tree.source, edits)[len("<_>") : -len("</_>")] + edges[1]


def read(source: Source, request: Request) -> Iterator[Part]:
    original = source.seekable()
    try:
        book = _Workbook(source.name, zipfile.ZipFile(original))
        for sheet, headers in _headers(source.name, book, request.fields).items():
            path, columns, number = book.sheets[sheet], set[int](), 0
            for before, tree, rows, after in book.rows(path):
                cells = []
                for row in rows:
                    cells += [cell for cell in row if cell.column in columns and cell.run.spans]
                    columns, number = columns | headers.get(number, set()), number + 1
                build = partial(_build, book, path, (before, after), tree, cells)
                yield container_part(original, [cell.run.text for cell in cells], build)
        if damaged := book.archive.testzip():
            raise zipfile.BadZipFile(damaged)
    except (
        zipfile.BadZipFile,
        zlib.error,
        LookupError,
        ValueError,
        EOFError,
        RuntimeError,
        StopIteration,
        OSError,
    ):
        raise InputError(
            f"{source.name}: is not a whole xlsx workbook; save it again, with no password"
        ) from None


def _like(old: zipfile.ZipInfo) -> zipfile.ZipInfo:
    new = zipfile.ZipInfo(old.filename, old.date_time)
    new.compress_type, new.file_size = zipfile.ZIP_DEFLATED, 2 * old.file_size  # which only decides on ZIP64
    return new


def write(parts: Iterable[Rebuilt], output: IO[bytes]) -> None:
    with staged(parts, output) as (contents, stage), zipfile.ZipFile(stage, "w", zipfile.ZIP_DEFLATED) as new:
        for (old, path), group in groupby(contents, lambda content: content[:2]):
            with new.open(_like(old.getinfo(path)), "w") as file:
                file.writelines(text.encode() for _, _, text in group)
        for member in old.infolist():
            if member.filename not in new.NameToInfo:
                with old.open(member) as given, new.open(_like(member), "w") as file:
                    shutil.copyfileobj(given, file)
