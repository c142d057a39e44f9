"""Parse a command line and run its command, turning errors into one-line messages."""

import argparse
import importlib.util
import os
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple, NoReturn

from wordseg_lm.errors import Messages, WordsegError, is_full, is_out_of_memory, report
from wordseg_lm.files import guard
from wordseg_lm.signals import stop_command_on_signals
from wordseg_lm.version import VERSION

# The options that each release added to a command, in order. They must not take over an older abbreviation.
_ADDED = {
    "segment": (
        "as channel check diff mend min-confidence quiet",
        "canonical exclude include punctuation",
        "decisions track-changes",
        "add report resume skip-bad spell-numbers",
    ),
    "score": (
        "as field quiet unknown-penalty",
        "add jobs max-perplexity nbest-format piece-model word-bonus",
        "ids min-fluency",
        "rejects report resume skip-bad",
    ),
    "evaluate": (
        "channel mend min-confidence quiet",
        "hypotheses ids",
        "canonical field utterances",
        "id normalizer",
    ),
    "model": ("as base channel no-repair quiet share", "judge skip-bad"),
    "judge": ("labels simulate unsure",),
    "arpa": ("as field quiet", "skip-bad", "ids"),
    "binary": ("quiet",),
    "export": ("quiet unk",),
    "lexicon": ("alphabet",),
    "lmplz": ("verbose_header vocab_pad",),
}


class Parser(argparse.ArgumentParser):
    """An argument parser with one-line errors, whose abbreviations keep their meaning across releases."""

    def _get_option_tuples(self, option_string: str) -> list[Any]:
        """Return the options that an abbreviation matches, in the first release in which it matched any."""
        matches = super()._get_option_tuples(option_string)
        for added in reversed(_ADDED.get(self.prog.rpartition(" ")[2], ())):
            matches = [match for match in matches if match[1][2:] not in added.split()] or matches
        return matches

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def _compilation() -> str:
    """Say whether the hot modules run compiled, for --version."""
    spec = importlib.util.find_spec("wordseg_lm.model.lexicon")
    return "not compiled" if spec and (spec.origin or "").endswith((".py", ".pyc")) else "compiled"


class Program(NamedTuple):
    """A program with subcommands.

    Each command is a module of the package, with a docstring, an EXAMPLE, `configure` and `run`. One that
    takes another program's command line may have `for_argparse`, which rewrites that. `completion` is the
    same for every program, and is beside this module.
    """

    name: str
    summary: str
    package: str
    commands: Sequence[str]

    def parser(self, only: str | None = None) -> Parser:
        """Build the parser of all the commands, or of `only` one, which is quicker to import."""
        names = [name for name in self.commands if name == only] or self.commands
        commands = {
            name: importlib.import_module(f"{__package__ if name == 'completion' else self.package}.{name}")
            for name in names
        }
        layout, example = argparse.RawDescriptionHelpFormatter, next(iter(commands.values())).EXAMPLE
        parser = Parser(self.name, None, self.summary, f"example:\n  {example}", formatter_class=layout)
        parser.add_argument(
            "--version", action="version", version=f"{self.name} {VERSION} ({_compilation()})"
        )
        subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
        for name, command in commands.items():
            epilog = f"{getattr(command, 'NOTES', '')}example:\n  {command.EXAMPLE}"
            subparser = subparsers.add_parser(
                name, help=command.__doc__, description=command.__doc__, epilog=epilog, formatter_class=layout
            )
            command.configure(subparser)
            subparser.add_argument("--quiet", action="store_true", help="show no progress, warnings or notes")
            subparser.set_defaults(run=command.run, kenlm=getattr(command, "IN_KENLM", None), program=self)
        return parser


def _parse(program: Program, argv: Sequence[str]) -> argparse.Namespace:
    parser = program.parser(argv[0] if argv else None)
    if argv and argv[0] in program.commands and argv[0] != "completion":
        rewrite = getattr(importlib.import_module(f"{program.package}.{argv[0]}"), "for_argparse", list)
        argv = [argv[0], *rewrite(argv[1:])]
    args, rest = parser.parse_known_args(argv)
    if rest:
        advice = f"; for KenLM's own arguments, use `{args.kenlm}`" if args.kenlm else ""
        parser.error(f"unrecognized arguments: {' '.join(rest)}{advice}")
    return args


def _drop_output() -> None:
    """Point standard output at nothing, so that flushing it on the way out cannot fail again."""
    if sys.stdout is not None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _failure_status(args: argparse.Namespace) -> int:
    """Return the exit status of an error. With --check and --diff, 1 means that there are changes."""
    return 2 if getattr(args, "check", False) or getattr(args, "diff", False) else 1


def run(program: Program, argv: Sequence[str] | None) -> int:
    """Run the command that the arguments name, and return its exit status."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    if hasattr(sys.stderr, "reconfigure"):  # messages quote Urdu, which a Windows code page may lack
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    stop_command_on_signals()
    Messages.program, args = program.name, argparse.Namespace()
    try:
        args = _parse(program, sys.argv[1:] if argv is None else argv)  # which imports the command
        Messages.quiet = args.quiet
        guard.start()
        return args.run(args) or 0
    except WordsegError as error:
        report(str(error))
    except BrokenPipeError:
        _drop_output()
        return 141
    except Exception as error:
        if is_out_of_memory(error):
            report("out of memory; raise any limit (`ulimit -v`), or use less input or a larger machine")
            return _failure_status(args)
        if not isinstance(error, OSError):
            raise
        remedy = (
            "free some space or write elsewhere" if is_full(error) else "check the path and its permissions"
        )
        name = error.filename or getattr(args, "output", None) or "standard output"
        report(f"{name}: {error.strerror or error}; {remedy}")
        if error.filename is None:
            _drop_output()
    return _failure_status(args)
