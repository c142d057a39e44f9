"""Errors that a user can act on. Each message is one line: where, what, and the remedy."""

from collections.abc import Collection


class WordsegError(Exception):
    """The base of every error that is the input's fault and not the program's."""


class InputError(WordsegError):
    """A file cannot be read as what it should be."""


class ModelError(WordsegError):
    """A model is missing, damaged or of a newer format."""


class OptionError(WordsegError, ValueError):
    """An option has a value that is not allowed."""


def require_choice(option: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise OptionError(f"unknown {option} {value!r}; choose from {', '.join(choices)}")
