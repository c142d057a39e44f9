"""The operation of `segment`: read each kind of file, and make its repair, a view of it or a review of it."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from wordseg_lm.commands import work
from wordseg_lm.commands.counts import Counts
from wordseg_lm.commands.pipeline import File, slices
from wordseg_lm.commands.writing import Output, encoded
from wordseg_lm.decoding.context import following
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.errors import InputError, OptionError
from wordseg_lm.files.encodings import count_line_ends
from wordseg_lm.files.json_text import dump
from wordseg_lm.files.selection import for_a_program
from wordseg_lm.files.sources import STDIN, Advance
from wordseg_lm.formats import records
from wordseg_lm.formats.kinds import KINDS, TEXT, Kind
from wordseg_lm.formats.part import BLOCK_LENGTH, LONG_BLOCK, Block, Part, Request, parsed
from wordseg_lm.formats.warnings import Watcher
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options

CHANGES, CHECK, DIFF = REVIEWS = "changes", "check", "diff"
_NUMBERED_FORMATS = ("jsonl", "html")  # they write the number of each line, as --nbest does


class Settings(NamedTuple):
    model: Model
    options: Options
    ocr_options: Options  # for OCR documents
    request: Request
    kind: str | None
    encoding: str | None
    view: str | None  # a key of `FORMATS`
    review: str | None  # one of `REVIEWS`. With neither, the same kind of file is written as was read.
    nbest: int | None
    is_counted: bool


class _Context(NamedTuple):
    """What the work on a piece of a file depends on, besides that piece."""

    path: str
    name: str
    kind: Kind
    view: str | None
    is_in_place: bool
    has_byte_order_mark: bool = False
    before: str = ""
    first_line: int = 1

    def texts(self, part: Part) -> list[str]:
        """Return the texts to repair. A view has the lines that a reader sees."""
        return part.shown if self.view and part.shown is not None else part.texts

    def after(self, texts: Sequence[str]) -> "_Context":
        """Return the context of what follows some texts. In a table, each text stands alone."""
        before, line = self.before, self.first_line
        for text in () if self.kind.is_table else texts:
            before = following(before, text)
        for text in texts if self.view else ():
            line += count_line_ends(text) + (not text.endswith(("\n", "\r")))
        return self._replace(before=before, first_line=line)


def _places(path: str, part: Part, count: int) -> list[str]:
    """Return, for each text that a part shows, the members of a JSON record that say where it is."""
    file = {} if path == STDIN else {"file": path}
    cells = part.cells if part.shown_cells is None else part.shown_cells
    if not cells:
        return [f"{dump(file)[1:-1]}, " if file else ""] * count
    named = ({name: value for name, value in cell._asdict().items() if value is not None} for cell in cells)
    return [f"{dump(file | place)[1:-1]}, " for place in named]


class Repairing:
    """An `Operation`. Its outputs are summaries for a review, and otherwise `Output`s."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._decoders: dict[bool, Decoder] = {}
        self._decoder(is_ocr=False)  # made before any fork, and a bad option is refused before any output

    def __reduce__(self) -> tuple[type["Repairing"], tuple[Settings]]:
        return Repairing, (self._settings,)

    def _decoder(self, is_ocr: bool) -> Decoder:
        if is_ocr not in self._decoders:
            settings = self._settings
            decoder_class = work.CountingDecoder if settings.is_counted else Decoder
            options = settings.ocr_options if is_ocr else settings.options
            self._decoders[is_ocr] = decoder_class(settings.model, options)
        return self._decoders[is_ocr]

    def _refuse_unfit(self, file: File) -> None:
        request = self._settings.request
        if request.tracks_changes and file.kind != KINDS["docx"]:
            raise OptionError(
                f"{file.name}: is no Word document, so it cannot hold revisions; "
                "drop --track-changes, and see --format changes"
            )
        if request.added and not file.kind.has_records:
            raise OptionError(
                f"{file.name}: has no records to add to; drop --add, or give JSON Lines, CSV or Parquet"
            )

    def read(self, file: File, advance: Advance) -> Iterator[tuple[Part | Block, _Context]]:
        settings, request = self._settings, self._settings.request._replace(is_in_place=file.is_in_place)
        source = file.source = records.open_source(file.path, settings.encoding, request, advance)
        if not settings.kind and not request.fields and (reason := for_a_program(file.path, source.head)):
            raise InputError(
                f"{file.name}: a repair could break {reason}; to repair it all the same, use --as text"
            )
        kind = file.kind = records.checked_kind(source, request, settings.kind)
        self._refuse_unfit(file)
        view, is_plain = settings.view, kind == TEXT or bool(request.fields)
        if view == "text" and not settings.nbest and (is_plain or file.is_in_place):
            view = None
        if view and not (is_plain or settings.kind or kind.is_binary or kind.is_ocr):
            file.counts.viewed_kinds.add(kind.is_table)
        file.is_view = bool(view)
        file.fate_of_bad_records = "it is left out" if view or settings.review else "it is copied as it is"

        context = _Context(file.path, file.name, kind, view, file.is_in_place)
        needs_earlier_texts = not kind.is_table or bool(settings.nbest) or view in _NUMBERED_FORMATS
        is_slow = view or settings.options.mend  # so a long block would take too long, or write too much
        watcher = Watcher(file.name, settings.model, kind == TEXT)
        for piece in records.pieces_to_repair(
            source, request, kind, bool(settings.kind), bool(view), BLOCK_LENGTH if is_slow else LONG_BLOCK
        ):
            if not watcher.has_seen_enough:
                watcher.see("\n".join(context.texts(parsed(piece))))
            yield piece, context._replace(has_byte_order_mark=source.saved.has_byte_order_mark)
            if needs_earlier_texts:
                context = context.after(context.texts(parsed(piece)))
        watcher.finish()

    def _product(self, context: _Context) -> str:
        review, kind = self._settings.review, context.kind
        if review:
            return work.WEIGHED_EDITS if review == CHANGES else work.EDITS
        is_replaced_whole = kind in (TEXT, KINDS["parquet"]) or self._settings.request.added
        return context.view or (work.NEW_TEXT if is_replaced_whole else work.EDITS)

    def jobs(self, part: Part, context: _Context) -> Iterator[work.Job]:
        texts, kind, product = context.texts(part), context.kind, self._product(context)
        hints = part.hints if part.hints and texts == part.texts else []
        places = _places(context.path, part, len(texts)) if context.view == "jsonl" else []
        for some in slices(texts):
            before = None if kind.is_table else context.before
            yield work.Job(
                context.name,
                kind.is_ocr,
                texts[some],
                before,
                hints[some],
                product,
                context.first_line,
                places[some],
            )
            context = context.after(texts[some])

    def do(self, job: work.Job, counts: Counts) -> list[Any]:
        decoder = self._decoder(job.is_ocr)
        if isinstance(decoder, work.CountingDecoder):
            decoder.counts = counts
        if job.product in (work.NEW_TEXT, work.EDITS, work.WEIGHED_EDITS):
            return work.repaired(decoder, job)
        return [work.formatted(decoder, job, self._settings.nbest)]

    def finish(self, part: Part, context: _Context, results: list[Any]) -> Any:
        if review := self._settings.review:
            from wordseg_lm.review.summaries import summarise

            return summarise(review, context.kind, part, results, context.has_byte_order_mark)
        if context.view:
            return Output(results)
        rebuilt = part.rebuilt(results)
        # Only a file that is its own output needs to know, and rebuilding it twice takes time.
        is_changed = not context.is_in_place or bool(self._settings.request.added)
        is_changed = is_changed or (results != part.texts and rebuilt != part.rebuilt(part.texts))
        return Output(encoded(rebuilt), is_changed=is_changed)
