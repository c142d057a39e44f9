"""Read and repair Excel workbooks: some columns, or every text cell. Every other byte is kept.

A changed cell becomes an inline string. It is then text whatever it starts with, and the shared string that
it had stays as it was for other cells.
"""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, product
from typing import NamedTuple

from wordseg_lm.errors import InputError, warn
from wordseg_lm.files.source import Source
from wordseg_lm.formats import office
from wordseg_lm.formats.columns import GUESSED, HEADER_WITHIN, likely_header, named_columns, no_such_column
from wordseg_lm.formats.containers import container_part
from wordseg_lm.formats.part import MAX_RECORD, Cell, Part, Passed, Request
from wordseg_lm.formats.runs import OBJECT, Run
from wordseg_lm.formats.tree import Element, Tree, parse_xml
from wordseg_lm.formats.xlsx_ranges import CellRange, DropDowns, cell_range, column_index
from wordseg_lm.script.edits import edited, with_only

MAX_SHEET, MAX_STRINGS = 4_000_000_000, 500_000_000  # bytes of XML; the shared strings are held in memory
MAX_UNPACKED = 8_000_000_000
_TEXT = re.compile(r"<(\w+:)?rPh\b.*?</(?:\w+:)?rPh>|<((?:\w+:)?t)(?:\s[^<>]*)?(?<!/)>([^<]*)", re.S)
_MARKUP = re.compile(rf"""{_TEXT.pattern}|(<(?:\w+:)?vertAlign [^<>]*"su[pb])""", re.S)
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_END_OF_DATA = re.compile(r"</(\w+:)?sheetData>|<(\w+:)?sheetData\s*/>")
_BEFORE_CALCULATION = r"(?s).*</((?:\w+:)?)(?:sheets|functionGroups|externalReferences|definedNames)>"
_LONGEST_CELL = 32_767  # UTF-16 code units
_OF_A_FORMULA = "they are the result of a formula; paste it as a value to have it read"
_OF_A_TABLE = "they name a column of an Excel table, which formulas refer to; rename it in Excel"
_OF_A_LIST = "that holds a value of a drop-down list; correct the list and its cells together in Excel"
_TOO_LONG = f"whose repair would pass {_LONGEST_CELL:,} characters; split it"
write = office.write


class _SheetCell(NamedTuple):
    """A cell that holds text."""

    element: Element
    row: int
    column: int
    content: str  # the markup of its string, which may have runs in several fonts
    run: Run
    is_formula: bool


def _run(content: str) -> Run:
    """Return the text in a string's markup."""
    run = Run()
    for markup in _MARKUP.finditer(content):
        if markup[4]:  # a superscript
            run.attach()
        elif markup[2]:  # and not a phonetic guide
            start = markup.start(3)
            for escape in _ESCAPE.finditer(content, *markup.span(3)):
                run.add_escaped(start, content[start : escape.start()])
                character = chr(int(escape[1], 16))
                run.add(*escape.span(), OBJECT if "\ud800" <= character <= "\udfff" else character, False)
                start = escape.end()
            run.add_escaped(start, content[start : markup.end(3)])
    return run


def _column(reference: str, following: int) -> int:
    """Return the column of a cell's reference, or the `following` one if the cell has no reference."""
    letters = reference.rstrip("0123456789")
    return column_index(letters) if letters else following


class _Workbook:
    """An open workbook. Its shared strings are held in memory, and its sheets are streamed."""

    def __init__(self, package: office.Package) -> None:
        self._name, self.package = package.name, package
        self._warned = set[str]()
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
        self._lists = self._drop_downs()

    def _batches(self, path: str, item: str, most: int) -> Iterator[tuple[str, Tree, str]]:
        """Yield some whole elements named `item` as a tree, with the markup before and after them."""
        first, last = re.compile(rf"<(\w+:)?{item}[\s>/]"), re.compile(rf"(?s).*</(\w+:)?{item}>")
        text, searched, limit = "", 0, None
        for block in self.package.blocks(path, most):
            text += block
            # What follows a sheet's data has rows of its own, in the anchors of controls.
            if limit is not None:
                continue
            limit = end_of_rows.start() if (end_of_rows := _END_OF_DATA.search(text, searched)) else None
            if (end := last.match(text, searched, limit or len(text))) and (start := first.search(text)):
                items = parse_xml(f"<_>{text[start.start() : end.end()]}</_>", f"{self._name}:{path}")
                yield text[: start.start()], items, ""
                text = text[end.end() :]
            if (searched := max(0, len(text) - 99)) > MAX_RECORD:
                raise InputError(
                    f"{self._name}: a row of {path} has over {MAX_RECORD:,} characters; delete it"
                )
        yield "", parse_xml("<_></_>", self._name), text

    def _cells(self, tree: Tree, row: Element, number: int, arrays: list[CellRange]) -> list[_SheetCell]:
        """Return the cells of a row that hold text, and add the range of each array formula to `arrays`."""
        cells, column = [], -1
        for cell in row.named("c"):
            column, kind = _column(cell.attributes.get("r", ""), column + 1), cell.attributes.get("t")
            # Only the first cell of such a range holds the formula.
            for formula in (formulas := cell.named("f")):
                if formula.attributes.get("t") in ("array", "dataTable"):
                    arrays.append(cell_range(formula.attributes.get("ref", "")))
            for value in cell.named("v" if kind in ("s", "str") else "is"):
                content = tree.source[value.opened : value.closing]
                if kind == "s":
                    content = self._strings[int(content)] if content.strip() else ""
                content = f"<t>{content}</t>" if kind == "str" else content
                is_formula = bool(formulas) or any(array.has(number, column) for array in arrays)
                cells.append(_SheetCell(cell, number, column, content, _run(content), is_formula))
        return cells

    def rows(self, path: str) -> Iterator[tuple[str, Tree, dict[int, list[_SheetCell]], str]]:
        """Yield batches of rows: the markup before, their tree, their cells by row, and the markup after."""
        number, arrays = 0, list[CellRange]()
        for before, tree, after in self._batches(path, "row", MAX_SHEET):
            rows = {}
            for row in tree.root.children[0].named("row"):
                number = int(row.attributes.get("r", number + 1))
                arrays = [array for array in arrays if number < array.rows.stop]
                rows[number] = self._cells(tree, row, number, arrays)
            yield before, tree, rows, after

    def values(self, path: str) -> Iterator[tuple[int, list[str]]]:
        """Yield each row's number, and the text or the stored value of each of its columns."""
        for _, tree, rows, _ in self.rows(path):
            for element, (number, row) in zip(tree.root.children[0].named("row"), rows.items()):
                texts, column = {}, -1
                for cell in element.named("c"):
                    column = _column(cell.attributes.get("r", ""), column + 1)
                    texts[column] = "".join(value.text for value in cell.named("v"))
                texts |= {cell.column: cell.run.text for cell in row}
                yield number, [texts.get(column, "") for column in range(max(texts, default=-1) + 1)]

    def table_names(self, path: str) -> set[tuple[int, int]]:
        """Return the row and column of each cell that names a column of an Excel table."""
        places = set[tuple[int, int]]()
        for kind, table in self.package.relations(path).values():
            if kind == "table":
                attributes = self.package.tree(table).root.children[0].attributes
                first, last = attributes["ref"].split(":")[0], attributes["ref"].split(":")[-1]
                edges = (
                    (first, attributes.get("headerRowCount", "1")),
                    (last, attributes.get("totalsRowCount", "0")),
                )
                rows = [int(re.sub(r"\D", "", corner)) for corner, count in edges if count != "0"]
                places.update(product(rows, range(_column(first, 0), _column(last, 0) + 1)))
        return places

    def _after_rows(self, path: str) -> str:
        """Return the markup that follows the rows of a sheet."""
        text, blocks = "", self.package.blocks(path, MAX_SHEET)
        for block in blocks:
            text = text[-99:] + block
            if end := _END_OF_DATA.search(text):
                return text[end.end() :] + "".join(blocks)
        return ""

    def _drop_downs(self) -> DropDowns:
        elements = self.package.tree(self.package.main).root.descendants()
        drop_downs = DropDowns(
            {
                element.attributes["name"]: element.text
                for element in elements
                if element.name == "definedName"
            }
        )
        for sheet, path in self.sheets.items():
            for kind, table in self.package.relations(path).values():
                if kind == "table":
                    attributes = self.package.tree(table).root.children[0].attributes
                    drop_downs.add_table(attributes.get("displayName", ""), sheet, attributes["ref"])
        for sheet, path in self.sheets.items():
            drop_downs.add_sheet(sheet, self._after_rows(path))
        return drop_downs

    def writable(self, sheet: str, cells: list[_SheetCell], repairs: list[str]) -> list[str]:
        """Return the repairs of some cells, without the edits that would harm the workbook."""
        return [self._writable(sheet, cell, repair) for cell, repair in zip(cells, repairs)]

    def _writable(self, sheet: str, cell: _SheetCell, repair: str) -> str:
        text = cell.run.text
        if repair == text:
            return text
        if len(repair.encode("utf-16-le")) > 2 * _LONGEST_CELL:
            reason = _TOO_LONG
        elif self._lists.depend_on(sheet, cell.row, cell.column, text):
            reason = _OF_A_LIST
        else:
            return with_only(text, repair, cell.run.writable(text, repair))
        if reason not in self._warned:
            self._warned.add(reason)
            place = cell.element.attributes.get("r", f"{cell.column + 1} of row {cell.row}")
            warn(f"{self._name}, sheet {sheet!r}, cell {place}: is left alone, as is any other {reason}")
        return text

    def has_formulas(self) -> bool:
        blocks = (block for path in self.sheets.values() for block in self.package.blocks(path, MAX_SHEET))
        return any(re.search(r"</(\w+:)?f>", block) for block in blocks)

    def recalculating(self) -> str:
        """Return the workbook's main part, changed to make Excel work out every formula again."""
        tree = self.package.tree(self.package.main)
        for old in tree.root.children[0].named("calcPr"):
            return tree.edited([(old.start, old.opened, tree.start_tag(old, {"fullCalcOnLoad": "1"}))])
        return re.sub(_BEFORE_CALCULATION, r'\g<0><\1calcPr fullCalcOnLoad="1"/>', tree.source, count=1)


def _headers(name: str, book: _Workbook, fields: Sequence[str]) -> dict[str, dict[int, dict[int, str]]]:
    """Return the names of the columns to read, by sheet, header row and column.

    A field may be written Sheet!column.
    """
    tops = {sheet: dict(islice(book.values(path), HEADER_WITHIN)) for sheet, path in book.sheets.items()}
    wanted = dict[str, list[str]]()
    headers: dict[str, dict[int, dict[int, str]]] = {}
    for sheet, rows in () if fields else tops.items():
        index = likely_header(list(rows.values()))
        headers[sheet] = (
            {} if index is None else {(number := list(rows)[index]): dict(enumerate(rows[number]))}
        )
    for field in fields:
        sheet, _, column = field.partition("!")
        wanted.setdefault(sheet if sheet in tops and column else "", []).append(
            column if sheet in tops and column else field
        )
    for sheet, names in wanted.items():
        places = [
            (other, number, columns)
            for other in ([sheet] if sheet else tops)
            for number, row in tops[other].items()
            if (columns := named_columns(row, names))
        ]
        if not places:
            raise no_such_column(
                name, names, list((tops.get(sheet) or next(iter(tops.values()), {})).values())
            )
        sheet, number, columns = places[0]
        headers.setdefault(sheet, {}).setdefault(number, {}).update(
            (at, tops[sheet][number][at].strip()) for at in columns
        )
        if others := [other for other, _, _ in places if other != sheet]:
            warn(f"{name}: only sheet {sheet!r} is read; for another, add --field '{others[0]}!{names[0]}'")
    return headers


def _inline(tree: Tree, cell: _SheetCell, text: str) -> str:
    """Return the markup of a cell that has new text, as an inline string."""
    content = edited(cell.content, cell.run.edits(cell.run.text, text))
    content = _TEXT.sub(
        lambda tag_match: (
            f'<{tag_match[2]} xml:space="preserve">{tag_match[3]}' if tag_match[2] else tag_match[0]
        ),
        content,
    )
    tag = tree.start_tag(cell.element, {"t": "inlineStr"})
    prefix = tag[1:].split()[0].removesuffix("c")
    # Give the tags the prefix that this sheet uses.
    content = re.sub(r"<(/?)(?:\w+:)?", lambda tag_match: f"<{tag_match[1]}{prefix}", content)
    return f"{tag}<{prefix}is>{content}</{prefix}is></{prefix}c>"


def _build(
    book: _Workbook,
    sheet: str,
    edges: tuple[str, str],
    tree: Tree,
    cells: list[_SheetCell],
    repairs: list[str],
) -> office.Piece:
    """Return the markup of a batch of rows with its repairs made. `edges` is the markup on either side."""
    edits = [
        (cell.element.start, cell.element.end, _inline(tree, cell, text))
        for cell, text in zip(cells, book.writable(sheet, cells, repairs))
        if text != cell.run.text
    ]
    rows = edited(tree.source, edits)[len("<_>") : -len("</_>")]
    return book.package, book.sheets[sheet], edges[0] + rows + edges[1]


def _sheet(book: _Workbook, sheet: str, headers: dict[int, dict[int, str]], is_whole: bool) -> Iterator[Part]:
    """Yield a sheet's parts: every column if it `is_whole`, and otherwise those that `headers` names."""
    path, names = book.sheets[sheet], dict[int, str]()
    table_names = book.table_names(path)
    for before, tree, rows, after in book.rows(path):
        cells, places, passed = [], [], []
        for number, row in rows.items():
            for cell in (cell for cell in row if cell.run.spans and (is_whole or cell.column in names)):
                if cell.is_formula:
                    why = _OF_A_FORMULA
                elif (number, cell.column) in table_names:
                    why = _OF_A_TABLE
                else:
                    why = GUESSED if is_whole and number in headers else ""
                if why:
                    passed.append(Passed(cell.run.text, why, f"sheet {sheet!r}, row {number}"))
                else:
                    cells.append(cell)
                    places.append(Cell(number, names.get(cell.column) or cell.column + 1, sheet))
            names |= headers.get(number, {})
        build = partial(_build, book, sheet, (before, after), tree, cells)
        texts, writable = [cell.run.text for cell in cells], partial(book.writable, sheet, cells)
        yield container_part(
            book.package.original, texts, build, passed=passed, cells=places, writable=writable
        )


def read(source: Source, request: Request) -> Iterator[Part]:
    with office.opened(source, "xlsx workbook", MAX_UNPACKED) as package:
        book = _Workbook(package)
        if has_formulas := book.has_formulas():
            package.if_changed.append(
                "the stored results of its formulas may be stale until Excel next opens it"
            )
        for sheet, headers in _headers(source.name, book, request.fields).items():
            yield from _sheet(book, sheet, headers, not request.fields)
        own = book.recalculating() if has_formulas else "".join(package.blocks(package.main, MAX_RECORD))
        passed = [] if request.fields else package.other_text()
        yield container_part(package.original, [], lambda _: (package, package.main, own), passed=passed)


def sheets(source: Source) -> Iterator[list[tuple[int, list[str]]]]:
    """Yield the rows of each sheet, with their numbers. A cell that is not text has its stored value."""
    with office.opened(source, "xlsx workbook", MAX_UNPACKED) as package:
        book = _Workbook(package)
        yield from (list(book.values(path)) for path in book.sheets.values())
