"""What both commands share: one-line errors, quiet exits, and common options."""

import argparse
import errno
import math
import os
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from types import ModuleType
from typing import NoReturn

from wordseg_lm.errors import WordsegError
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


def run(name: str, summary: str, commands: Sequence[ModuleType], argv: Sequence[str] | None) -> int:
    """Run one of `commands`: modules with a docstring, an EXAMPLE, `configure` and `run`."""
    layout = argparse.RawDescriptionHelpFormatter
    parser = Parser(name, None, summary, f"example:\n  {commands[0].EXAMPLE}", formatter_class=layout)
    parser.add_argument("--version", action="version", version=f"{name} {VERSION}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for command in commands:
        subparser = subparsers.add_parser(
            command.__name__.rpartition(".")[2],
            help=command.__doc__,
            description=command.__doc__,
            epilog=f"example:\n  {command.EXAMPLE}",
            formatter_class=layout,
        )
        command.configure(subparser)
        subparser.set_defaults(run=command.run)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    args = parser.parse_args(argv)
    signal.signal(signal.SIGTERM, _terminate)
    try:
        return args.run(args) or 0
    except WordsegError as error:
        problem = str(error)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # nothing is left to flush
        return 141
    except MemoryError:
        problem = "out of memory; use a smaller input or a machine with more memory"
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        remedy = "free some space or write elsewhere" if full else "check the path and its permissions"
        problem = f"{error.filename or args.output or 'output'}: {error.strerror or error}; {remedy}"
        if full:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    print(f"{name}: {' '.join(problem.splitlines())}", file=sys.stderr)
    return 2 if getattr(args, "check", False) or getattr(args, "diff", False) else 1  # there, 1 is an answer
