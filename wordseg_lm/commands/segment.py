"""Put the spaces of Urdu text where its words end."""

import argparse
import os
from contextlib import closing

from wordseg_lm.commands import pipeline, writing
from wordseg_lm.commands.options import add_decoding, add_method, chosen_options, open_model
from wordseg_lm.commands.work import CHANGES
from wordseg_lm.errors import OptionError
from wordseg_lm.files import destinations, guard
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.selection import Selection
from wordseg_lm.files.sources import stored_size
from wordseg_lm.formats.part import Request
from wordseg_lm.shell.arguments import add_files, add_jobs, add_kinds, whole_number
from wordseg_lm.writing.outputs import FORMATS

EXAMPLE = "wordseg-lm segment article.txt --level written -o repaired.txt"
NOTES = """kinds of --input, by what the input's spaces mean:
  typed      they are mostly right, as in text that a person typed
  ocr        they are weak evidence, and may be a letter out of place
  ligatures  they only separate ligatures
  unspaced   there are few or none

each --level, by where it writes a space:
  written    where the writer did, with errors repaired; for proofreading and corpora
  word       between words; an affix is joined to its stem
  morpheme   between all parts, even a stem and its affix
  compound   between whole compounds only

"""


def configure(parser: argparse.ArgumentParser) -> None:
    files = parser.add_argument_group("files")
    add_files(files, "text, documents, tables or OCR output, or folders of them")
    add_kinds(files)
    add = files.add_argument
    add(
        "--include",
        action="append",
        default=[],
        metavar="GLOB",
        help="read only these files of a folder; repeatable",
    )
    add(
        "--exclude",
        action="append",
        default=[],
        metavar="GLOB",
        help="pass over these files or folders; repeatable",
    )
    add(
        "--format",
        choices=(*FORMATS, CHANGES),
        help="what to write (default: the same kind of file, repaired)",
    )
    add("--check", action="store_true", help="write no text; exit 1 if anything would change, 2 on an error")
    add("--diff", action="store_true", help="as --check, and write the changes as a unified diff")
    add("--track-changes", action="store_true", help="in a Word document, write each change as a revision")
    add_jobs(files)
    repairs = add_decoding(parser, "typed; ocr for OCR documents", "word")
    repairs.add_argument(
        "--decisions",
        action="append",
        default=[],
        metavar="FILE",
        help="a table from --format changes, with yes or no under accept; repeatable",
    )
    repairs.add_argument("--normalize", action="store_true", help="also write Urdu code points, in NFC")
    repairs.add_argument(
        "--respell", action="store_true", help="also restore two words fused by changing a letter"
    )
    repairs.add_argument(
        "--punctuation", action="store_true", help="also put right the spaces round punctuation"
    )
    repairs.add_argument(
        "--canonical",
        action="store_true",
        help="one spelling and one spacing of each word, for search; implies --normalize and --respell",
    )
    add_method(parser).add_argument(
        "--nbest",
        type=whole_number(1, 10_000),
        metavar="N",
        help="write the N best segmentations of each line",
    )


def _settings(args: argparse.Namespace) -> pipeline.Settings:
    if args.nbest and args.format not in (None, "text", "jsonl"):
        raise OptionError(f"--format {args.format} has no place for --nbest; use text or jsonl")
    if args.nbest and (args.min_confidence or args.mend):
        raise OptionError(
            "--nbest lists every segmentation of the letters as they are; drop --min-confidence and --mend"
        )
    compares = args.check or args.diff
    if compares and (args.nbest or args.format not in (None, "text")):
        raise OptionError("--check and --diff compare a file with its repair; drop --format and --nbest")
    if args.track_changes and (compares or args.nbest or args.format):
        raise OptionError(
            "--track-changes writes a Word document; drop --format, --nbest, --check and --diff"
        )
    if args.nbest and args.decisions:
        raise OptionError("--nbest lists every segmentation; drop --decisions")
    switches = {name: getattr(args, name) for name in ("normalize", "respell", "punctuation", "canonical")}
    if args.decisions:
        from wordseg_lm.review.answers import read_decisions

        switches["decisions"] = read_decisions(args.decisions)
    options = chosen_options(args, args.input, args.level or "word", **switches)
    form = None if compares else args.format or ("text" if args.nbest else None)
    for_ocr = options.changed({"input": args.input or "ocr"})
    request = Request(args.field, tracks_changes=args.track_changes)
    return pipeline.Settings(
        open_model(args), options, for_ocr, request, args.kind, args.encoding, form, args.nbest, compares
    )


def _chosen_files(args: argparse.Namespace) -> list[tuple[str, list[str]]]:
    """Each path that was given, with its files."""
    selection = Selection(args.include, args.exclude, bool(args.kind), bool(args.field), args.encoding)
    if (args.include or args.exclude) and not any(map(os.path.isdir, args.files)):
        raise OptionError(
            "--include and --exclude choose among the files of a folder; give a folder, or drop them"
        )
    return selection.chosen(args.files)


def run(args: argparse.Namespace) -> int:
    chosen, form = _chosen_files(args), FORMATS.get(args.format, FORMATS["text"])
    paths, compares = [path for _, files in chosen for path in files], args.check or args.diff
    destinations.checked_inputs(paths, args.output)
    to_folder = not compares and args.format != CHANGES and destinations.is_folder(args.output, args.files)
    targets = (
        destinations.in_folder(args.output, chosen, form.suffix) if to_folder else [args.output] * len(paths)
    )
    in_place = {
        path: target for path, target in zip(paths, targets) if destinations.is_in_place(path, target)
    }
    writes_a_view = not compares and (args.nbest or args.format not in (None, "text"))
    if args.diff or writes_a_view:  # the output is not the file, repaired
        for target in in_place.values():
            guard.refuse_input(target)
    settings = _settings(args)._replace(in_place=in_place)
    with (
        Progress() as progress,
        closing(pipeline.repairs(paths, settings, args.jobs, progress.advance)) as results,
    ):
        progress.stage("Segmenting", stored_size(paths))
        if compares:
            from wordseg_lm.commands.comparing import compare

            return compare(results, args.output, args.diff)
        if args.format == CHANGES:
            from wordseg_lm.commands.reviewing import write_table

            return write_table(results, args.output)
        if to_folder:
            return writing.write_folder(results, targets, form, progress, set(in_place.values()))
        writing.write(results, args.output, form, progress, bool(in_place))
    return 0
