"""Define the options, and the types of value, that many commands take."""

import argparse
import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn

from wordseg_lm.errors import WordsegError
from wordseg_lm.files.encodings import codec
from wordseg_lm.formats.kinds import KINDS

Arguments = argparse._ActionsContainer  # a parser, or one of its groups


def whole_number(least: int, most: int | None = None) -> Callable[[str], int]:
    """Return an argparse type for a whole number from `least` to `most`."""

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


def number_where(is_allowed: Callable[[float], bool], allowed: str) -> Callable[[str], float]:
    """Return an argparse type for a number that passes a test. `allowed` describes those, for errors."""

    def parse(text: str) -> float:
        if is_allowed(value := finite_number(text)):
            return value
        raise argparse.ArgumentTypeError(f"{text!r} is not {allowed}")

    return parse


positive_number = number_where(lambda value: value > 0, "a number above 0")
probability = number_where(lambda value: 0 <= value <= 1, "a number from 0 to 1, such as 0.9")


def refuse(parser: argparse.ArgumentParser, flag: str, remedy: str) -> None:
    """Add a hidden flag of another tool, so that it gets an error with a remedy."""

    class Refusal(argparse.Action):
        def __call__(self, *_: Any, **__: Any) -> NoReturn:
            parser.error(f"{flag} is not supported; {remedy}")

    parser.add_argument(flag, nargs="?", action=Refusal, help=argparse.SUPPRESS)


def _encoding(name: str) -> str:
    try:
        return codec(name)
    except WordsegError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_encoding(parser: Arguments) -> None:
    parser.add_argument(
        "--encoding", type=_encoding, metavar="E", help="the input's encoding (default: recognised)"
    )


def add_output(parser: Arguments) -> None:
    parser.add_argument("-o", "--output", metavar="PATH", help="where to write (default: standard output)")


def add_files(parser: Arguments, what: str) -> None:
    """Add the input files, which `what` describes, with -o and --encoding."""
    parser.add_argument("files", nargs="*", metavar="FILE", help=f"{what} (default: standard input)")
    add_output(parser)
    add_encoding(parser)


def add_kinds(parser: Arguments) -> None:
    """Add --as and --field."""
    add = parser.add_argument
    add(
        "--as",
        dest="kind",
        choices=KINDS,
        metavar="KIND",
        help=f"read the input as one of: {', '.join(KINDS)}",
    )
    add(
        "--field",
        action="append",
        default=[],
        metavar="NAME",
        help="a column, or a dotted path in JSON; repeatable",
    )


def add_jobs(parser: Arguments) -> None:
    parser.add_argument(
        "--jobs", type=whole_number(1, 256), default=1, metavar="N", help="processes to use (default: 1)"
    )


def add_ids(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--ids", action="store_true", help="each line starts with its id, as in Kaldi")
