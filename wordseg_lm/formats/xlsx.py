"""Excel workbooks: some columns of one sheet. Every other byte of every part is kept.

A changed cell becomes an inline string. It is then text whatever it starts with, and the shared string
that it had stays as it was for other cells.
"""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from wordseg_lm.errors import InputError, warn
from wordseg_lm.files.source import Source
from wordseg_lm.formats import office
from wordseg_lm.formats.columns import HEADER_WITHIN, named_columns, no_such_column
from wordseg_lm.formats.containers import container_part
from wordseg_lm.formats.part import MAX_RECORD, Part, Request
from wordseg_lm.formats.runs import Run
from wordseg_lm.formats.tree import Element, Tree, parse_xml
from wordseg_lm.script.edits import edited

MAX_SHEET, MAX_STRINGS = 4_000_000_000, 500_000_000  # bytes of XML; the shared strings are held in memory
MAX_UNPACKED = 8_000_000_000
_TEXT = re.compile(r"<(\w+:)?rPh\b.*?</(?:\w+:)?rPh>|<((?:\w+:)?t)(?:\s[^<>]*)?(?<!/)>([^<]*)", re.S)
write = office.write


class _SheetCell(NamedTuple):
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
    def __init__(self, package: office.Package) -> None:
        self._name, self._package, self.archive = package.name, package, package.archive
        parts = package.relations(package.main)
        self.sheets = {
            sheet.attributes["name"]: parts[value][1]
            for sheet in package.tree(package.main).root.descendants()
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

    def _batches(self, path: str, item: str, most: int) -> Iterator[tuple[str, Tree, str]]:
        """Some whole items as a tree, with the text that comes before them and after them."""
        first, last = re.compile(rf"<(\w+:)?{item}[\s>/]"), re.compile(rf"(?s).*</(\w+:)?{item}>")
        text, searched = "", 0
        for block in self._package.blocks(path, most):
            text += block
            if (end := last.match(text, searched)) and (start := first.search(text)):
                items = parse_xml(f"<_>{text[start.start() : end.end()]}</_>", f"{self._name}:{path}")
                yield text[: start.start()], items, ""
                text = text[end.end() :]
            if (searched := max(0, len(text) - 99)) > MAX_RECORD:
                raise InputError(
                    f"{self._name}: a row of {path} has over {MAX_RECORD:,} characters; delete it"
                )
        yield "", parse_xml("<_></_>", self._name), text

    def _cells(self, tree: Tree, row: Element) -> list[_SheetCell]:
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
                cells.append(_SheetCell(cell, column, content, _run(content)))
        return cells

    def rows(self, path: str) -> Iterator[tuple[str, Tree, list[list[_SheetCell]], str]]:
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


def _inline(tree: Tree, cell: _SheetCell, text: str) -> str:
    content = edited(cell.content, cell.run.edits(cell.run.text, text))
    content = _TEXT.sub(
        lambda found: f'<{found[2]} xml:space="preserve">{found[3]}' if found[2] else found[0], content
    )
    tag = tree.start_tag(cell.element, {"t": "inlineStr"})
    prefix = tag[1:].split()[0].removesuffix("c")
    # Give the tags the prefix that this sheet uses.
    content = re.sub(r"<(/?)(?:\w+:)?", lambda found: f"<{found[1]}{prefix}", content)
    return f"{tag}<{prefix}is>{content}</{prefix}is></{prefix}c>"


def _build(
    book: _Workbook,
    path: str,
    edges: tuple[str, str],
    tree: Tree,
    cells: list[_SheetCell],
    repaired: list[str],
) -> office.Piece:
    changed = [(cell, text) for cell, text in zip(cells, repaired) if text != cell.run.text]
    edits = [(cell.element.start, cell.element.end, _inline(tree, cell, text)) for cell, text in changed]
    return book.archive, path, edges[0] + edited(tree.source, edits)[len("<_>") : -len("</_>")] + edges[1]


def read(source: Source, request: Request) -> Iterator[Part]:
    with office.opened(source, "xlsx workbook", MAX_UNPACKED) as package:
        book = _Workbook(package)
        for sheet, headers in _headers(source.name, book, request.fields).items():
            path, columns, number = book.sheets[sheet], set[int](), 0
            for before, tree, rows, after in book.rows(path):
                cells = []
                for row in rows:
                    cells += [cell for cell in row if cell.column in columns and cell.run.spans]
                    columns, number = columns | headers.get(number, set()), number + 1
                build = partial(_build, book, path, (before, after), tree, cells)
                yield container_part(package.original, [cell.run.text for cell in cells], build)
