"""Put the spaces of Urdu text where its words end."""

import argparse
import gc
import itertools
import os
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial

from wordseg_lm.commands.jobs.pieces import Piece, pieces
from wordseg_lm.commands.jobs.task import Task
from wordseg_lm.commands.options import add_decoding, open_model
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.direction import reversal
from wordseg_lm.errors import OptionError, WordsegError
from wordseg_lm.files import destinations
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.sources import stored_size
from wordseg_lm.formats.output.outputs import FORMATS, Format
from wordseg_lm.memo import Memo
from wordseg_lm.options import Options
from wordseg_lm.shell.arguments import add_files, probability, whole_number

EXAMPLE = "wordseg-lm segment article.txt -o repaired.txt"


def configure(parser: argparse.ArgumentParser) -> None:
    add_files(parser, "text, hOCR, ALTO, PAGE or Tesseract TSV files, or folders of them")
    add_decoding(parser, "typed; ocr for OCR documents", "word")
    add = parser.add_argument
    add("--format", choices=FORMATS, help="default: text; for an OCR document, the same document")
    add(
        "--nbest",
        type=whole_number(1, 10_000),
        metavar="N",
        help="write the N best segmentations of each line",
    )
    add("--normalize", action="store_true", help="also write Urdu code points, in NFC")
    add("--respell", action="store_true", help="also restore two words that were fused by changing a letter")
    add(
        "--min-confidence", type=probability, default=0.0, metavar="P", help="make no change less sure than P"
    )
    add("--check", action="store_true", help="write no text; exit 1 if anything would change, 2 on an error")
    add("--diff", action="store_true", help="as --check, and write the changes as a unified diff")
    add("--field", metavar="NAME", help="read JSON Lines, repair this field and keep the rest")
    add("--jobs", type=whole_number(1, 256), default=1, metavar="N", help="processes to use (default: 1)")


def _task(args: argparse.Namespace) -> Task:
    if args.nbest and args.format not in (None, "text", "jsonl"):
        raise OptionError(f"--format {args.format} has no place for --nbest; use text or jsonl")
    if args.field and (args.nbest or args.format not in (None, "text")):
        raise OptionError("--field writes the same records back; drop --format and --nbest")
    if (args.check or args.diff) and (args.nbest or args.format not in (None, "text")):
        raise OptionError("--check and --diff compare a file with its repair; drop --format and --nbest")
    kind, level, search = args.input or "typed", args.level or "word", args.search or "lattice"
    options = Options(
        kind,
        level,
        search=search,
        rank=args.rank,
        beam=args.beam,
        normalize=args.normalize,
        respell=args.respell,
        min_confidence=args.min_confidence,
    )
    return Task(
        Memo(partial(Decoder, open_model(args))),
        options,
        args.input or "ocr",
        args.format,
        args.nbest,
        args.field,
        args.check or args.diff,
    )


def _results(task: Task, inputs: Iterator[Piece], jobs: int) -> Generator[Piece, None, None]:
    if jobs == 1:
        return (task(piece) for piece in inputs)
    from wordseg_lm.pool import ordered_map  # slow to import

    return ordered_map(task, inputs, jobs)


def _write(results: Iterable[Piece], path: str | None, form: Format, progress: Progress) -> None:
    with output_file(path) as output:
        pending, on_terminal = form.head, path is None and sys.stdout.isatty()
        is_open = False
        for piece in results:
            if piece.error:
                raise piece.error
            if on_terminal:
                progress.clear()
            if piece.text:
                # A file with no final newline must not run into the next.
                output.write((pending + "\n" * is_open + piece.text).encode())
                pending, is_open = "", not piece.text.endswith(("\n", "\r"))
            if path in (None, "-"):
                output.flush()
        output.write((pending + form.foot).encode())


def _compare(results: Iterable[Piece], args: argparse.Namespace, report: Callable[[str], None]) -> int:
    status = 0
    with output_file(args.output) as output:
        for _, group in itertools.groupby(results, lambda piece: piece.source):
            has_changed = False
            for piece in group:
                if piece.error:
                    report(str(piece.error))
                    status = 2
                elif piece.text and args.diff:
                    output.write(
                        (f"--- {piece.name}\n+++ {piece.name}\n" * (not has_changed) + piece.text).encode()
                    )
                    output.flush()
                elif piece.text and not has_changed:
                    line = piece.text[4:].split()[0].split(",")[0]
                    report(f"{piece.name}, line {line}: would change; see --diff")
                has_changed |= bool(piece.text)
            status = max(status, has_changed)
    return int(status)


def run(args: argparse.Namespace) -> int | None:
    paths, form = destinations.input_files(args.files), FORMATS[args.format or "text"]
    to_folder = not (args.check or args.diff) and destinations.is_folder(args.output, args.files)
    targets = destinations.in_folder(args.output, args.files, form.suffix) if to_folder else []
    task, failures = _task(args), 0
    gc.freeze()
    gc.set_threshold(100_000)  # decoding makes many tuples and no cycles

    def report(message: str) -> None:
        progress.clear()
        print(f"wordseg-lm: {message}", file=sys.stderr)

    with Progress() as progress:
        progress.stage("Segmenting", stored_size(paths))
        warn = None if args.field else lambda name, warning: report(f"warning: {name}: {warning}")
        with closing(
            _results(
                task,
                pieces(
                    paths,
                    args.encoding,
                    progress.advance,
                    warn,
                    partial(reversal, task.decoders[task.options].model),
                ),
                args.jobs,
            )
        ) as results:
            if task.compares:
                return _compare(results, args, report)
            if not to_folder:
                _write(results, args.output, form, progress)
                return None
            for source, group in itertools.groupby(results, lambda piece: piece.source):
                try:
                    os.makedirs(os.path.dirname(targets[source]), exist_ok=True)
                    _write(group, targets[source], form, progress)
                except WordsegError as error:  # one bad file does not stop the rest
                    report(str(error))
                    failures += 1
    if failures:
        raise WordsegError(f"{failures} of {len(paths)} files failed; the others are in {args.output}")
    return None
