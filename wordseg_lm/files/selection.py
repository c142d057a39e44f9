"""Choose the files of a folder that hold text. A repair would break the others, or fail on them."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fnmatch import fnmatch
from typing import NamedTuple

from wordseg_lm.errors import InputError, note
from wordseg_lm.files import signatures
from wordseg_lm.files.arpa import is_arpa
from wordseg_lm.files.compression import without_compression_suffix
from wordseg_lm.files.sources import STDIN, files_under, peek, read_bytes

BINARY, VENDORED, EXCLUDED = "images and other binaries", "vendored or generated", "excluded"
SOURCE, CONFIGURATION, NEEDS_FIELD = "source code", "configuration", "tables that need --field"
MODELS, DEVICES = "language models and their word lists", "pipes and devices"
# These are text that a program reads. Each has its extensions, and then the names of whole files.
_FOR_PROGRAMS = {
    SOURCE: (
        "py pyi pyx pxd pyw js mjs cjs jsx ts mts cts tsx vue svelte astro coffee css scss sass less styl c "
        "h cc cpp cxx hh hpp cs fs vb vbs java kt kts scala groovy gradle clj go rs swift m mm dart rb erb "
        "php phtml pl pm lua r jl hs ml ex exs erl el lisp scm nim zig asm s sh bash zsh fish ps1 psm1 bat "
        "cmd sql awk sed tcl cmake mk proto graphql gql tf jsp asp aspx cshtml razor twig j2 jinja jinja2 "
        "hbs ejs map patch diff",
        "makefile gnumakefile dockerfile containerfile jenkinsfile rakefile gemfile vagrantfile "
        "cmakelists.txt",
    ),
    CONFIGURATION: (
        "yaml yml toml ini cfg conf config cnf properties env lock plist rc reg desktop service jsonc json5 "
        "webmanifest csproj vcxproj sln iml hcl strings",
        "package.json package-lock.json composer.json tsconfig*.json jsconfig.json "
        "config.json *.config.json settings.json appsettings*.json pom.xml androidmanifest.xml "
        "requirements*.txt procfile",
    ),
    "notebooks": ("ipynb", ""),
    "gettext catalogues": ("po pot", ""),
}
_BY_EXTENSION = {name: reason for reason, (names, _) in _FOR_PROGRAMS.items() for name in names.split()}
_VENDORED = frozenset(
    ("node_modules", "bower_components", "jspm_packages", "vendor", "vendored", "third_party", "third-party")
) | {"site-packages", "__pycache__", "venv", "Pods"}
# What speech decoders and tokenisers call their lists. Each entry must stay as its model has it.
_VOCABULARIES = ("lexicon.txt", "tokens.txt", "unigrams.txt", "vocab.txt", "merges.txt")
_OF_AN_APPLICATION = re.compile(
    rb'"(manifest_version|short_name|start_url|icons|theme_color|built_by|version)"'
)
_WORD_DOCUMENTS, _BINARY_TABLES = ("docx", "docm", "dotx"), ("parquet", "xlsx", "xlsm")


def _name_and_extension(path: str) -> tuple[str, str]:
    name = without_compression_suffix(os.path.basename(path).lower())
    return name, name.rpartition(".")[2] if "." in name else ""


def for_a_program(path: str, head: bytes) -> str | None:
    """Return what kind of text for a program a file is, such as source code, or None if it is none."""
    name, extension = _name_and_extension(path)
    if name == "manifest.json" and _OF_AN_APPLICATION.search(head):  # a speech corpus has one too
        return CONFIGURATION
    for reason, (_, names) in _FOR_PROGRAMS.items():
        if any(fnmatch(name, pattern) for pattern in names.split()):
            return reason
    return _BY_EXTENSION.get(extension) or (SOURCE if re.match(rb"#! ?/|<\?php", head) else None)


def _is_of_a_model(path: str, head: bytes) -> bool:
    """Tell whether a file is ARPA, a vocabulary, Kaldi's table of words, or in one of our model folders."""
    name, folder = _name_and_extension(path)[0], os.path.dirname(path)

    def is_beside(other: str) -> bool:
        return os.path.exists(os.path.join(folder, other))

    return (
        name in _VOCABULARIES
        or (name == "words.txt" and is_beside("lexicon.txt"))
        or (is_beside("manifest.json") and is_beside("words.bin"))
        or is_arpa(head[:4096].decode(errors="replace"))
    )


def _matches(relative: str, patterns: Sequence[str]) -> bool:
    """Tell whether a glob matches the file or a folder above it, by name or by its relative path."""
    parts = relative.split(os.sep)
    names = [*parts, *("/".join(parts[:end]) for end in range(2, len(parts) + 1))]
    plain = (pattern.removeprefix("./").rstrip("/") for pattern in patterns)
    return any(
        fnmatch(name, form) for glob in plain for form in (glob, glob.replace("**/", "")) for name in names
    )


class Selection(NamedTuple):
    """The options that decide which files of a folder are read."""

    include: Sequence[str] = ()
    exclude: Sequence[str] = ()
    is_kind_given: bool = False  # with --as, a file that --include names is read whatever it is
    has_fields: bool = False
    encoding: str | None = None
    repairs: bool = True  # a command that only reads can do no harm, and passes over only what is not text

    def chosen(self, paths: Sequence[str]) -> list[tuple[str, list[str]]]:
        """Return each path that was given with its files, and say in one note what was passed over."""
        passed_over: Counter[str] = Counter()
        chosen = [(given, self._files(given, passed_over)) for given in paths or [STDIN]]
        if not any(files for _, files in chosen):
            remedy = "see --include and --as" if self.repairs else "name the files to read"
            raise InputError(f"{paths[0]}: has no text to read: {_summary(passed_over)}; {remedy}")
        if passed_over:
            note(_summary(passed_over))
        return chosen

    def _files(self, given: str, passed_over: Counter[str]) -> list[str]:
        """Return a file itself, or those of a folder that are to be read. Count the others by reason."""
        if not os.path.isdir(given):
            return [given]
        reasons = {path: self._reason(path, os.path.relpath(path, given)) for path in files_under(given)}
        if not reasons:
            raise InputError(f"{given}: the folder has no files; check the path")
        passed_over.update(filter(None, reasons.values()))
        return [path for path, reason in reasons.items() if not reason]

    def _reason(self, path: str, relative: str) -> str | None:
        """Return why a file of a folder is passed over, or None if it is to be read."""
        if _matches(relative, self.exclude) or (self.include and not _matches(relative, self.include)):
            return EXCLUDED
        asked_for = {name for pattern in self.include for name in pattern.split("/")}
        if self.repairs and (_VENDORED - asked_for).intersection(relative.split(os.sep)[:-1]):
            return VENDORED
        if self.include and self.is_kind_given:
            return None
        if os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path):
            return DEVICES  # reading one could wait for ever
        name, extension = _name_and_extension(path)
        if extension in _BINARY_TABLES:
            return None if self.has_fields else NEEDS_FIELD
        if extension in _WORD_DOCUMENTS:
            return BINARY if name.startswith("~$") else None  # Word's lock file for an open document
        head = b""
        with suppress(InputError):  # reading it will report the fault
            head = peek(read_bytes(path))[0] if os.path.isfile(path) else b""
        if self.repairs and _is_of_a_model(path, head):
            return MODELS
        is_image = extension == "svg" and self.repairs and not self.include
        if is_image or signatures.why_not_text(head, path) or signatures.is_binary_data(head, self.encoding):
            return BINARY
        return for_a_program(path, head) if self.repairs else None


def _summary(passed_over: Counter[str]) -> str:
    total = passed_over.total()
    reasons = ", ".join(f"{reason} {count}" for reason, count in passed_over.most_common())
    return f"passed over {total} file{'s' * (total > 1)} ({reasons})"
