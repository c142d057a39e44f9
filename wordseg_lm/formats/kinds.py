"""List the kinds of file, tell them apart by content and by extension, and read any of them."""

import json
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import cache
from typing import IO, Any, NamedTuple

from wordseg_lm.errors import InputError, MalformedError, OptionError, note, warn
from wordseg_lm.files.arpa import is_arpa
from wordseg_lm.files.compression import extension_of
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import split_lines
from wordseg_lm.formats import handlers
from wordseg_lm.formats.audit import audited
from wordseg_lm.formats.part import Part, Request


class Kind(NamedTuple):
    """A kind of file, such as CSV, and what the commands need to know about it."""

    name: str  # as `--as` takes it
    load: Callable[[], handlers.Handlers]
    extensions: str = ""
    is_table: bool = False  # its texts are unrelated to each other, and --field chooses among them
    is_binary: bool = False
    is_ocr: bool = False
    has_records: bool = False  # `score` can filter it
    # A pattern for what reading it as lines would damage, or None if a malformed file is never read so.
    fragile: str | None = None

    def read(self, source: Source, request: Request) -> Iterator[Part]:
        """Yield the file's parts."""
        return self.load().read(source, request)

    def write(self, rebuilt: Iterable[Any], output: IO[bytes]) -> None:
        """Write the rebuilt parts of a kind that `is_binary`."""
        write = self.load().write
        assert write is not None
        write(rebuilt, output)


_URDU = "[\u0600-\u06ff]"
_IN_XML = (
    r"(?im)<(script|style|code|pre|sic|orig)\b|translate\s*="  # content that is not text,
    # A tag of several lines, or Urdu in a name or a comment.
    rf"|<[^<>\n]{{0,999}}$|</?{_URDU}|<[!?][^<>]*{_URDU}"
)
_IN_JSON = rf'{_URDU}[^"{_URDU[1:]}{{0,999}}"\s*:'  # a key
_NOTHING = "(?!)"  # a pattern that never matches
_ALL_KINDS = (
    Kind("text", handlers.for_text, has_records=True),
    Kind("html", handlers.for_html, ".html .htm .xhtml"),
    Kind("xml", handlers.for_xml, ".xml .tei .tmx .xlf .xliff .rss .atom .svg", fragile=_IN_XML),
    Kind("markdown", handlers.for_markdown, ".md .markdown .mdx"),
    Kind("srt", handlers.for_subtitles, ".srt"),
    Kind("vtt", handlers.for_subtitles, ".vtt"),
    Kind("csv", handlers.for_csv, ".csv", is_table=True, has_records=True, fragile=_NOTHING),
    Kind("tsv", handlers.for_tsv, ".tsv .tab", is_table=True, has_records=True),
    Kind("json", handlers.for_json, ".json", is_table=True, fragile=_IN_JSON),
    Kind(
        "jsonl", handlers.for_json_lines, ".jsonl .ndjson", is_table=True, has_records=True, fragile=_IN_JSON
    ),
    Kind("parquet", handlers.for_parquet, ".parquet", is_table=True, is_binary=True, has_records=True),
    Kind("xlsx", handlers.for_xlsx, ".xlsx .xlsm", is_table=True, is_binary=True),
    Kind("docx", handlers.for_docx, ".docx .docm .dotx", is_binary=True),
    Kind("hocr", handlers.for_hocr, ".hocr", is_ocr=True),
    Kind("alto", handlers.for_alto, is_ocr=True),
    Kind("page", handlers.for_page_xml, is_ocr=True),
    Kind("tesseract-tsv", handlers.for_tesseract_tsv, is_ocr=True),
)
KINDS = {kind.name: kind for kind in _ALL_KINDS}
TEXT = KINDS["text"]
_SIGNS_WITHIN = 20_000  # characters
_ROOT = r"(?si)\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\])?\s*>)\s*){0,9}<(?:[\w.-]+:)?(\w+)"
_HOCR = (
    r"""<\w+\s[^<>]{0,300}?(?:class\s*=\s*["']?[\w -]{0,99}\bocrx?_(?:page|carea|par|line|word)|ocr-system)"""
)
_ANY_TAG = r"(?i)\s*<(!--|(?!(s|unk)>)[a-z][\w:.-]*(\s[^<>]*)?/?>)"
_TESSERACT = r"(?i)level *\tpage.num *\tblock.num *\tpar.num *\tline.num *\tword.num *\t"
_CELL = r"(?:\t[^\t\n]+)"
_CONLLU = (
    rf"(?:#.*\n|[ \r]*\n){{0,99}}\d[-.\d]*{_CELL}{{2}}\t(?:[A-Z]+|_){_CELL}{{2}}\t(?:\d+|_){_CELL}{{3}}$"
)
_OFFICE_MEMBER = rb"(word/(?:document|embeddings|charts))|xl/(?:workbook|worksheets/|embeddings)"
_CUE = r"\s*\d+\s+[\d:.,]+ --> [\d:.,]+"


def _markup_kind(source: Source, for_corpus: bool) -> str | None:
    """Tell which kind of markup a file is, if any.

    More than its first block is waited for only in a declared document, so that a co-process is answered at
    once.
    """
    is_declared = source.start().lstrip()[:5].lower() in ("<?xml", "<!doc", "<html")
    start = source.start(_SIGNS_WITHIN if is_declared else 1)[:_SIGNS_WITHIN]
    root = first_tag[1] if (first_tag := re.match(_ROOT, start)) else ""
    if root in ("alto", "PcGts"):
        return "alto" if root == "alto" else "page"
    if root == "document" and "abbyy.com/FineReader" in start:
        raise InputError(
            f"{source.name}: this is ABBYY FineReader XML, which cannot be repaired; export it as ALTO"
        )
    if re.search(_HOCR, start):
        return "hocr"
    if root.lower() == "html" or re.match(r"(?i)\s*<!doctype html", start):
        return "html"
    return "xml" if is_declared or (for_corpus and re.match(_ANY_TAG, start)) else None


def _json_kind(start: str, is_wanted: bool) -> str | None:
    """Tell JSON from JSON Lines. Unless JSON `is_wanted`, text that only starts with a bracket is neither."""
    text = start.lstrip()
    if not re.match(
        r"[\[{]" if is_wanted else r'(?:\[\s*)?\{\s*"(?:[^"\\\n]|\\.){0,999}"\s*:|\[\s*\n\s*"', text
    ):
        return None
    try:
        return (
            "jsonl"
            if isinstance(json.loads(text.partition("\n")[0].partition("\r")[0], parse_int=str), dict)
            else "json"
        )
    except (ValueError, RecursionError):
        return "json"


def kind_named_by(path: str) -> Kind | None:
    """Return the kind that a path's extension names, under any suffix of compression."""
    extension = extension_of(path)
    return next((kind for kind in _ALL_KINDS if extension in kind.extensions.split()), None)


def _name_of_kind(source: Source, request: Request) -> str:
    extension, named_kind = extension_of(source.name), kind_named_by(source.name)
    named = named_kind.name if named_kind else None
    if source.head.startswith(b"PAR1\x15") or (named == "parquet" and source.head):
        return "parquet"
    if source.head.startswith(b"PK\x03\x04"):  # a document may hold a workbook, so the first member decides
        if member := re.search(_OFFICE_MEMBER, source.head):
            return "docx" if member[1] else "xlsx"
        if named in ("docx", "xlsx"):
            return str(named)
    start = source.start()[:_SIGNS_WITHIN]
    if extension in (".conllu", ".conll") or ("\t" in start and re.match(_CONLLU, start, re.M)):
        raise InputError(
            f"{source.name}: this is CoNLL-U, whose forms cannot be split; take out its sentences as text"
        )
    if is_arpa(start):
        raise InputError(
            f"{source.name}: this is an ARPA language model, and not text; give a model to `score --model`"
        )
    if start[:5].lower() == "level" and re.match(_TESSERACT, start):
        return "tesseract-tsv"
    markup = _markup_kind(source, request.for_corpus) if start.lstrip().startswith("<") else None
    if markup and (markup not in ("html", "xml") or named in (None, "xml")):
        return markup
    if start.startswith("WEBVTT") or ("-->" in start and re.match(_CUE, start)):
        return "srt"
    if (
        named == "json"
        or (named == "jsonl" and start.lstrip().startswith("["))
        or (not named and start.lstrip().startswith(("[", "{")))
    ):
        named = _json_kind(source.start(), bool(named or request.fields)) or named
    if named and not KINDS[named].is_binary:
        return named
    return ("tsv" if "\t" in start else "csv") if request.fields else "text"


def kind_of(source: Source, request: Request, given: str | None = None) -> Kind:
    """Return the kind that is `given` by name, or else the one that the file's content and name show."""
    name = given or _name_of_kind(source, request)
    if request.fields and not KINDS[name].is_table:
        raise OptionError(f"{source.name}: is read as {name}, which has no fields; drop --field, or use --as")
    return KINDS[name]


def shown_text(part: Part, kind: Kind) -> str:
    """Return what a reader sees of a part, as lines. Plain text keeps its own line ends."""
    if kind is TEXT:
        return part.source
    texts = part.texts if part.shown is None else part.shown
    return "".join([line + "\n" for text in texts for line, _ in split_lines(text) or [("", "")]])


def parts_of(
    source: Source, request: Request, kind: Kind, is_given: bool, is_shown: bool = True
) -> Iterator[Part]:
    """Yield the parts of a file, and warn at its end of any Urdu that was not read.

    `is_given` says that the user named the kind. `is_shown` is false for a repair, which takes the texts of
    each part and not what it shows.
    """
    parts = _parts(source, request, kind, is_given)
    return parts if request.for_corpus and not kind.is_table else audited(source.name, parts, is_shown)


def _parts(source: Source, request: Request, kind: Kind, is_given: bool) -> Iterator[Part]:
    """Yield a file's parts. From where it stops parsing as its kind, read it as lines if that is safe."""
    if kind.fragile is None or is_given or request.fields or (request.for_corpus and not kind.is_table):
        yield from kind.read(source, request)
        return
    source.unused = deque()
    try:
        for part in kind.read(source, request):
            source.use(len(part.source))
            yield part
    except MalformedError as error:
        source.rewind()
        for part in TEXT.read(source, request):
            if re.search(kind.fragile, part.source):
                raise
            yield part
        warn(f"{error.problem}, so it was read as lines of text")


@cache
def note_reading(is_table: bool) -> None:
    """Say once in a run that a file's markup is dropped, since release 0.1.0 read it as whole lines."""
    what = (
        "each cell or value of a table is read as a line"
        if is_table
        else "only the prose of a document is written"
    )
    note(f"{what}; for its lines as they are, use --as text")


def text_of(source: Source, request: Request, given: str | None = None) -> Iterator[str]:
    """Yield the text in any kind of file, in blocks of whole lines."""
    kind = kind_of(source, request, given)
    if kind.is_table and not (given or request.fields or kind.is_binary):
        note_reading(True)
    with closing(source):
        if kind is TEXT:
            yield from source.blocks()
        else:
            yield from filter(
                None, (shown_text(part, kind) for part in parts_of(source, request, kind, bool(given)))
            )
