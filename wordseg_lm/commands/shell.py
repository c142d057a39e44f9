"""What both commands share: one-line errors, quiet exits, and common options."""

import argparse
import importlib
import math
import os
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, NoReturn

from wordseg_lm.errors import Messages, WordsegError, is_full, report
from wordseg_lm.reading.decoding import codec
from wordseg_lm.version import VERSION


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def whole_number(least: int, most: int | None = None) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or int(text) < least or (most is not None and int(text) > most):
            allowed = f"from {least} to {most}" if most else f"of {least} or more"
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number {allowed}")
        return int(text)

    return parse


def finite_number(text: str) -> float:
    with suppress(ValueError):
        if math.isfinite(float(text)):
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a number")


def positive_number(text: str) -> float:
    if finite_number(text) > 0:
        return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")


def refuse(parser: argparse.ArgumentParser, flag: str, remedy: str) -> None:
    """A flag of another tool, which is not to be passed over in silence."""

    class Refusal(argparse.Action):
        def __call__(self, *_: Any, **__: Any) -> NoReturn:
            parser.error(f"{flag} is not supported; {remedy}")

    parser.add_argument(flag, nargs="?", action=Refusal, help=argparse.SUPPRESS)


def probability(text: str) -> float:
    if 0 <= finite_number(text) <= 1:
        return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a number from 0 to 1, such as 0.9")


def _encoding(name: str) -> str:
    try:
        return codec(name)
    except WordsegError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_encoding(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoding", type=_encoding, metavar="E", help="the input's encoding (default: recognised)"
    )


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="PATH", help="where to write (default: standard output)")


def add_files(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help=f"{what} (default: standard input)")
    add_output(parser)
    add_encoding(parser)


def _terminate(number: int, _frame: object) -> NoReturn:
    sys.exit(128 + number)  # unwinds the stack, which removes partial output


class Program(NamedTuple):
    """Each command is a module of the package, with a docstring, an EXAMPLE, `configure` and `run`."""

    name: str
    summary: str
    package: str
    commands: Sequence[str]

    def parser(self, only: str | None = None) -> Parser:
        """Of one command, which is quicker to import, or of all."""
        names = [name for name in self.commands if name == only] or self.commands
        commands = {name: importlib.import_module(f"{self.package}.{name}") for name in names}
        layout, example = argparse.RawDescriptionHelpFormatter, next(iter(commands.values())).EXAMPLE
        parser = Parser(self.name, None, self.summary, f"example:\n  {example}", formatter_class=layout)
        parser.add_argument("--version", action="version", version=f"{self.name} {VERSION}")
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
    args, rest = parser.parse_known_args(argv)
    if rest:
        advice = f"; for KenLM's own arguments, use `{args.kenlm}`" if args.kenlm else ""
        parser.error(f"unrecognized arguments: {' '.join(rest)}{advice}")
    return args


def _drop_output() -> None:
    """So that nothing is left to flush, and to fail again, on the way out."""
    if sys.stdout is not None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def run(program: Program, argv: Sequence[str] | None) -> int:
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    args = _parse(program, sys.argv[1:] if argv is None else argv)
    Messages.program, Messages.quiet = program.name, args.quiet
    for name in ("SIGTERM", "SIGHUP"):
        if (
            hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN
        ):  # as nohup sets
            signal.signal(getattr(signal, name), _terminate)
    try:
        return args.run(args) or 0
    except WordsegError as error:
        report(str(error))
    except BrokenPipeError:
        _drop_output()
        return 141
    except MemoryError:
        report("out of memory; use a smaller input or a machine with more memory")
    except OSError as error:
        remedy = (
            "free some space or write elsewhere" if is_full(error) else "check the path and its permissions"
        )
        name = error.filename or getattr(args, "output", None) or "output"
        report(f"{name}: {error.strerror or error}; {remedy}")
        if is_full(error):
            _drop_output()
    return 2 if getattr(args, "check", False) or getattr(args, "diff", False) else 1  # there, 1 is an answer
