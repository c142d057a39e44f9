"""Work out which files a command reads, and where each one's output goes."""

import os
import stat
from collections.abc import Sequence
from contextlib import suppress

from wordseg_lm.errors import InputError, OptionError
from wordseg_lm.files import guard
from wordseg_lm.files.atomic import descriptor_of
from wordseg_lm.files.selection import Selection
from wordseg_lm.files.sources import STDIN, display_name


def _refuse_own_output(paths: Sequence[str], output: str | None) -> None:
    """Refuse a call like `segment f >> f`, which would read what it has written and never end."""
    descriptor = descriptor_of(output)
    with suppress(OSError):
        if descriptor is not None and stat.S_ISREG((written := os.fstat(descriptor)).st_mode):
            for path in paths:
                if (path == STDIN or os.path.exists(path)) and os.path.samestat(
                    written, os.stat(0 if path == STDIN else path)
                ):
                    raise InputError(f"{display_name(path)}: is the output too; use -o to replace a file")


def register_inputs(paths: Sequence[str], output: str | None) -> None:
    """Tell the guard of all the inputs now, so that it can refuse an output before any work is done."""
    _refuse_own_output(paths, output)
    for path in paths:
        guard.reads(0 if path == STDIN else path)


def files_to_read(
    given: Sequence[str], output: str | None, encoding: str | None = None, has_fields: bool = False
) -> list[tuple[str, list[str]]]:
    """Return each given path with its files that hold text, for a command that changes no input."""
    chosen = Selection(has_fields=has_fields, encoding=encoding, repairs=False).chosen(given)
    register_inputs([path for _, files in chosen for path in files], output)
    return chosen


def input_files(
    given: Sequence[str], output: str | None, encoding: str | None = None, has_fields: bool = False
) -> list[str]:
    """Return the files of `files_to_read` in one list."""
    return [path for _, files in files_to_read(given, output, encoding, has_fields) for path in files]


def is_in_place(path: str, output: str | None) -> bool:
    """Tell whether an output is the same file as an input, under any name."""
    if output is None or descriptor_of(output) is not None:
        return False
    return guard.identity(output) is not None and guard.identity(output) == guard.identity(
        0 if path == STDIN else path
    )


def without_repeats(chosen: Sequence[tuple[str, list[str]]], folder: str) -> list[tuple[str, list[str]]]:
    """Drop each further name of a file that is repaired in place, so that a link does not repair it again."""
    seen = set[str]()

    def is_repeat(given: str, file: str) -> bool:
        real_path = os.path.realpath(file)
        if os.path.realpath(os.path.join(folder, _name_in_folder(given, file))) != real_path:
            return False
        is_seen = real_path in seen
        seen.add(real_path)
        return is_seen

    return [(given, [file for file in files if not is_repeat(given, file)]) for given, files in chosen]


def _name_in_folder(given: str, file: str) -> str:
    return os.path.relpath(file, given) if os.path.isdir(given) else os.path.basename(file)


def is_folder(output: str | None, given: Sequence[str]) -> bool:
    """Tell whether -o names a folder, as it does for several inputs or with a slash at its end."""
    if (
        output is None
        or descriptor_of(output) is not None
        or (os.path.exists(output) and not os.path.isdir(output) and not os.path.isfile(output))
    ):
        return False
    return len(given) > 1 or any(map(os.path.isdir, (*given, output))) or output.endswith(("/", os.sep))


def in_folder(folder: str, chosen: Sequence[tuple[str, list[str]]], suffix: str) -> list[str]:
    """Return the path of each file's output in `folder`, with the layout of the input's folders.

    `chosen` has each path that was given, with its files. `suffix` is added to each name.
    """
    if any(path == STDIN for path, _ in chosen):
        raise OptionError(f"standard input has no name to take in {folder}; give -o a file")
    if os.path.isfile(folder):
        raise InputError(f"{folder}: is a file, and several inputs need a folder; give -o a folder")
    sources: dict[str, str] = {}
    for path, files in chosen:
        for file in files:
            target = os.path.join(folder, _name_in_folder(path, file) + suffix)
            if target in sources:
                raise InputError(
                    f"{file} and {sources[target]} would both go to {target}; give their common folder"
                )
            sources[target] = file
    inputs = set(map(os.path.realpath, sources.values()))
    for target, file in sources.items():
        if os.path.realpath(target) in inputs and os.path.realpath(target) != os.path.realpath(file):
            raise InputError(
                f"{target}: is an input, and {file} would replace it; if an earlier run wrote it, move "
                f"{folder} out of the input's folder, and otherwise give -o another folder"
            )
    return list(sources)
