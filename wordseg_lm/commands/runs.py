"""A run of `segment` or `score` over a corpus: its shared options, its outputs and its report."""

import argparse
import json
import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import combinations
from typing import Any

from wordseg_lm.commands import pipeline, writing
from wordseg_lm.commands.counts import Counts
from wordseg_lm.commands.pipeline import File, Operation
from wordseg_lm.errors import OptionError
from wordseg_lm.files import destinations
from wordseg_lm.files.atomic import descriptor_of, output_file, remove_partial_files
from wordseg_lm.files.json_text import escaped
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.sources import stored_size
from wordseg_lm.shell.arguments import Arguments
from wordseg_lm.version import VERSION

Chosen = Sequence[tuple[str, list[str]]]  # each path that was given, with its files
_NOT_OPTIONS = ("command", "files", "kenlm", "program", "run")


def add_run_options(parser: argparse.ArgumentParser, with_bad_records: str) -> Arguments:
    """Add --report, --skip-bad and --resume, and return their group."""
    group = parser.add_argument_group("a long run")
    add = group.add_argument
    add("--report", metavar="FILE", help="write what the run did, as JSON")
    add(
        "--skip-bad",
        action="store_true",
        help=f"name a record that cannot be read, {with_bad_records}, and go on",
    )
    add(
        "--resume",
        action="store_true",
        help="with -o FOLDER, pass over each file whose output is finished and newer than it",
    )
    return group


def check_added_names(names: Sequence[str]) -> None:
    """Refuse names for --add that are empty, or that would take each other's place."""
    for name in names:
        if not all(name.split(".")):
            raise OptionError(f"--add {name!r} has an empty name; give one, such as score or metadata.score")
    for first, second in combinations(sorted(names), 2):
        if f"{second}.".startswith(f"{first}."):
            raise OptionError(f"--add {first} and --add {second} need the same place; give each its own name")


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _refuse_shared_outputs(outputs: dict[str, str | None]) -> None:
    """Refuse two options that name one file or folder, or one stream."""
    places = {
        option: os.path.realpath(path) if path and descriptor_of(path) is None else descriptor_of(path)
        for option, path in outputs.items()
    }
    for first, second in combinations(places, 2):
        if places[first] == places[second] != os.devnull:
            raise OptionError(f"{first} and {second} would write to the same place; give each its own path")


def _check_rejects(path: str, to_folder: bool) -> None:
    """Refuse a file for --rejects where -o is a folder, and the reverse."""
    if to_folder and not os.path.isdir(path) and (os.path.exists(path) or _has_file_extension(path)):
        raise OptionError(f"{path}: names a file, and -o a folder; give --rejects a folder too")
    if not to_folder and (os.path.isdir(path) or path.endswith(os.sep)):
        raise OptionError(f"{path}: names a folder; give --rejects a file, or give -o a folder too")


def _has_file_extension(path: str) -> bool:
    return os.path.splitext(path)[1][1:].isalpha()


class Run(ExitStack):
    """The progress bar, the counts and the report of a command.

    The report's file is opened at once, so that a bad path is refused before any work is done.
    """

    def __init__(self, args: argparse.Namespace, chosen: Chosen, to_folder: bool, stage: str) -> None:
        super().__init__()
        self._args, self._to_folder, self._stage = args, to_folder, stage
        self._started, self._rejects = time.monotonic(), getattr(args, "rejects", None)
        self._paths = [path for _, files in chosen for path in files]
        self.totals, self.progress = Counts(), Progress()
        self._resumed = 0
        if args.resume and not to_folder and (args.output or "").endswith(os.sep):
            raise OptionError(
                "these options write one output for all the files; drop --resume, and give -o a file"
            )
        if args.resume and not to_folder:
            raise OptionError(
                "--resume passes over the finished files of an output folder, and cannot tell how much of "
                "one output is done; drop it, or repair or filter into a folder with -o FOLDER/"
            )
        if self._rejects is not None:
            _check_rejects(self._rejects, to_folder)
        outputs = {"--rejects": self._rejects, "--report": args.report}
        outputs = {option: path for option, path in outputs.items() if path is not None}
        for path in outputs.values():
            destinations.register_inputs(self._paths, path)
        _refuse_shared_outputs(outputs if getattr(args, "check", False) else {"-o": args.output, **outputs})

    def __enter__(self) -> "Run":
        args = self._args
        if args.report is not None:
            if self._to_folder and not os.path.lexists(args.output):  # the report may be meant to lie in it
                os.makedirs(args.output)
            if args.resume:
                remove_partial_files([args.report])
            self._report_file = self.enter_context(output_file(args.report))
        self.enter_context(self.progress)
        return self

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def processed(self, operation: Operation) -> Iterator[tuple[File, Iterator[Any]]]:
        """Yield each input with the outputs of its parts."""
        args = self._args
        self.progress.stage(self._stage, stored_size(self._paths))
        files = (File(path, destinations.is_in_place(path, self._own_output)) for path in self._paths)
        results = pipeline.processed(operation, files, args.jobs, self.progress.advance, self.totals)
        return self.enter_context(closing(results))

    @property
    def _own_output(self) -> str | None:
        """Return -o if an input may be replaced by it, which only a repair may do."""
        return self._args.output if self._args.command == "segment" else None

    def write(
        self, operation: Operation, frame: writing.Frame, targets_in: Callable[[str], list[str]]
    ) -> int:
        """Write the outputs of all the files, and return the exit status.

        `targets_in` gives the path of each file's output in a folder.
        """
        args = self._args
        if not self._to_folder:
            is_in_place = any(destinations.is_in_place(path, self._own_output) for path in self._paths)
            files = self.processed(operation)
            writing.write(files, args.output, self._rejects, frame, is_in_place, self.progress)
            return 0
        from wordseg_lm.commands import folders

        rejects = [None] * len(self._paths) if self._rejects is None else targets_in(self._rejects)
        assignments = [
            folders.Assignment(
                path, output, rejected, destinations.is_in_place(path, self._own_output and output)
            )
            for path, output, rejected in zip(self._paths, targets_in(args.output), rejects)
        ]
        if args.report is not None:
            self._refuse_report_among([target for assignment in assignments for target in assignment.targets])
        if args.resume:
            assignments = folders.unfinished(assignments)
        self._resumed = len(self._paths) - len(assignments)
        self.progress.stage(self._stage, stored_size(assignment.path for assignment in assignments))
        folder_run = folders.FolderRun(operation, frame, assignments, self.totals)
        folder_run.write(args.jobs, self.progress)
        return int(bool(folder_run.unwritten))

    def _refuse_report_among(self, targets: list[str]) -> None:
        if os.path.realpath(self._args.report) in map(os.path.realpath, targets):
            raise OptionError(f"{self._args.report}: is the output of a file too; give --report another path")

    def report(self, members: dict[str, Any], **resolved_options: Any) -> None:
        """Write the report, if one was asked for, with a command's own members after the common ones."""
        args, totals = self._args, self.totals
        if args.report is None:
            return
        options = {name: value for name, value in vars(args).items() if name not in _NOT_OPTIONS}
        report = {
            "version": VERSION,
            "command": args.command,
            "inputs": args.files,
            "options": {"as" if name == "kind" else name: value for name, value in options.items()}
            | resolved_options,
            "files": totals.files,
            "files_already_done": self._resumed,
            "files_failed": len(self._paths) - self._resumed - totals.files,
            "words": totals.words,
            "bad_records": totals.bad_records,
            "seconds": round(self.seconds, 3),
            **members,
        }
        self._report_file.write(escaped(json.dumps(report, ensure_ascii=False, indent=2)).encode() + b"\n")
