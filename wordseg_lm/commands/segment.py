"""Put the spaces of Urdu text where its words end."""

import argparse
import os
import sys
from functools import partial
from typing import Any

from wordseg_lm.commands.counts import Counts
from wordseg_lm.commands.options import add_method, add_repairs, chosen_options, open_model, repair_options
from wordseg_lm.commands.repairing import CHANGES, CHECK, DIFF, Repairing, Settings
from wordseg_lm.commands.runs import Chosen, Run, add_run_options, check_added_names, plural
from wordseg_lm.commands.writing import Frame, warn_of_binary_name
from wordseg_lm.errors import InputError, OptionError, note, warn
from wordseg_lm.files import destinations, guard
from wordseg_lm.files.compression import without_compression_suffix
from wordseg_lm.files.selection import Selection
from wordseg_lm.formats.kinds import kind_named_by, note_reading
from wordseg_lm.formats.part import Request
from wordseg_lm.shell.arguments import add_files, add_jobs, add_kinds, whole_number
from wordseg_lm.writing.outputs import FORMAT_NAMES, FORMATS, format_key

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
_COMMONEST = 100  # changes in a report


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
        choices=(*FORMAT_NAMES, CHANGES),
        help="what to write (default: the same kind of file, repaired); "
        "changes is a table to review, and a workbook with -o FILE.xlsx",
    )
    add("--spell-numbers", action="store_true", help="with --format spoken, write numbers as words")
    add(
        "--add",
        action="append",
        default=[],
        metavar="NAME",
        help="write the repair as one more member or column, and keep the old text; one for each --field",
    )
    add("--check", action="store_true", help="write no text; exit 1 if anything would change, 2 on an error")
    add("--diff", action="store_true", help="as --check, and write the changes as a unified diff")
    add("--track-changes", action="store_true", help="in a Word document, write each change as a revision")
    add_jobs(files)
    add_run_options(parser, "copy it")
    add_repairs(parser, "typed; ocr for OCR documents", "word")
    add_method(parser).add_argument(
        "--nbest",
        type=whole_number(1, 10_000),
        metavar="N",
        help="write the N best segmentations of each line",
    )


def _refuse_conflicts(args: argparse.Namespace) -> None:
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
    if args.add and (compares or args.nbest or args.format not in (None, "text")):
        raise OptionError("--add writes the input's own records; drop --format, --nbest, --check and --diff")
    if args.add and len(args.add) != len(args.field):
        raise OptionError(
            "--add names the repair of a field of JSON Lines, CSV or Parquet; give one --add for each --field"
        )
    check_added_names(args.add)


def _warn_of_idle_options(args: argparse.Namespace) -> None:
    if args.check and not args.diff and args.output is not None:
        warn(f"--check writes no file, so -o {args.output} has no effect; see --diff and --format changes")
    if args.diff:
        warn_of_binary_name(args.output)


def _has_default_level(args: argparse.Namespace) -> bool:
    return not args.level and not args.canonical


def _shows_totals(args: argparse.Namespace) -> bool:
    """Tell whether the run ends with a line of totals, as one over files does on a terminal."""
    return bool(args.files) and not args.quiet and sys.stderr is not None and sys.stderr.isatty()


def _review(args: argparse.Namespace) -> str | None:
    return DIFF if args.diff else CHECK if args.check else CHANGES if args.format == CHANGES else None


def _view(args: argparse.Namespace) -> str | None:
    key = format_key(args.format, args.spell_numbers)
    return None if _review(args) else key or ("text" if args.nbest else None)


def _settings(args: argparse.Namespace) -> Settings:
    options = chosen_options(args, args.input, args.level or "word", **repair_options(args))
    request = Request(
        args.field,
        tracks_changes=args.track_changes,
        added=args.add,
        on_bad="copy" if args.skip_bad else "stop",
    )
    return Settings(
        open_model(args),
        options,
        options.changed({"input": args.input or "ocr"}),
        request,
        args.kind,
        args.encoding,
        _view(args),
        _review(args),
        args.nbest,
        is_counted=args.report is not None or _shows_totals(args),
    )


def _chosen_files(args: argparse.Namespace) -> Chosen:
    selection = Selection(args.include, args.exclude, bool(args.kind), bool(args.field), args.encoding)
    if (args.include or args.exclude) and not any(map(os.path.isdir, args.files)):
        raise OptionError(
            "--include and --exclude choose among the files of a folder; give a folder, or drop them"
        )
    chosen = selection.chosen(args.files)
    destinations.register_inputs([path for _, files in chosen for path in files], args.output)
    return chosen


def _named_as_text(target: str) -> str:
    """Name plain lines made from a table or a document as text: a.jsonl.gz becomes a.jsonl.txt.gz."""
    stem = without_compression_suffix(target)
    return f"{stem}.txt{target[len(stem) :]}" if kind_named_by(target) else target


def _targets(args: argparse.Namespace, chosen: Chosen, folder: str) -> list[str]:
    """Return the path of each file's output in a folder."""
    view, paths = _view(args), [path for _, files in chosen for path in files]
    targets = destinations.in_folder(folder, chosen, FORMATS[view or "text"].suffix)
    is_repair_if_it_can_be = view == "text" and not args.nbest
    if not view or FORMATS[view].suffix or (is_repair_if_it_can_be and (args.field or args.kind == "text")):
        return targets
    renamed: dict[str, str] = {}
    for path, target in zip(paths, targets):
        if not destinations.is_in_place(path, target):
            target = _named_as_text(target)
        elif not is_repair_if_it_can_be:
            guard.refuse_input(target)
        if renamed.setdefault(target, path) != path:
            raise InputError(f"{path} and {renamed[target]} would both go to {target}; rename one of them")
    return list(renamed)


def _write_review(args: argparse.Namespace, this_run: Run, repairing: Repairing) -> int:
    files = ((file.name, summaries) for file, summaries in this_run.processed(repairing))
    if _review(args) == CHANGES:
        from wordseg_lm.commands.reviewing import write_changes

        return write_changes(files, args.output, args.jobs)
    from wordseg_lm.commands import comparing

    return comparing.write_diff(files, args.output) if args.diff else comparing.check(files)


def _report_members(totals: Counts) -> dict[str, Any]:
    commonest = totals.commonest(_COMMONEST)
    return {
        "changes": dict(sorted(totals.changes.items())),
        "commonest": [{"old": old, "new": new, "count": count} for (old, new), count in commonest],
    }


def _totals_line(args: argparse.Namespace, totals: Counts, seconds: float) -> str:
    changes = plural(totals.changes.total(), "change")
    line = f"{plural(totals.files, 'file')}, {plural(totals.words, 'word')}, {changes}"
    if totals.bad_records:
        line += f", {plural(totals.bad_records, 'bad record')}"
    line += f" in {seconds:.1f} s"
    # The other kinds of input have no spacing for level written to keep.
    has_spacing = args.input in (None, "typed", "ocr")
    if (joins := totals.changes["affixation"]) and _has_default_level(args) and has_spacing:
        line += f"; an affix was joined to its stem in {joins:,} of them, which --level written would not do"
    return line


def run(args: argparse.Namespace) -> int:
    _refuse_conflicts(args)
    chosen, view, review = _chosen_files(args), _view(args), _review(args)
    to_folder = not review and destinations.is_folder(args.output, args.files)
    if to_folder and not FORMATS[view or "text"].suffix:
        chosen = destinations.without_repeats(chosen, args.output)
    is_no_repair = review in (DIFF, CHANGES) or bool(args.nbest) or view not in (None, "text")
    if is_no_repair and not to_folder and args.output is not None:
        guard.refuse_input(args.output)  # before --decisions is read, since a new table may replace that
    this_run = Run(args, chosen, to_folder, "Segmenting")
    repairing = Repairing(settings := _settings(args))
    _warn_of_idle_options(args)
    with this_run:
        if review:
            status = _write_review(args, this_run, repairing)
        else:
            output_format = FORMATS[view or "text"]
            frame = Frame(output_format.head, output_format.foot)
            status = this_run.write(repairing, frame, partial(_targets, args, chosen))
        totals = this_run.totals
        this_run.report(_report_members(totals), level=settings.options.level, input=settings.options.kind)
    for is_table in sorted(totals.viewed_kinds):
        note_reading(is_table)
    if args.track_changes and _has_default_level(args):
        note(
            "the default level also joins affixes that are rightly typed; "
            "for proofreading, add --level written"
        )
    if _shows_totals(args):
        note(_totals_line(args, totals, this_run.seconds))
    return status
