"""Answering the page. It holds the file and the user's answers, and sends them with each request."""

import base64
import hashlib
import io
import re
import string
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, redirect_stderr
from typing import Any

from wordseg_lm.decisions import Decisions, Rule, structural_character
from wordseg_lm.errors import warn
from wordseg_lm.formats.kinds import KINDS, TEXT
from wordseg_lm.formats.part import Part
from wordseg_lm.formats.warnings import Watcher
from wordseg_lm.options import Options
from wordseg_lm.review.answers import read_rules
from wordseg_lm.review.changes import TextChange, writable_repairs
from wordseg_lm.review.table import rules_as_bytes
from wordseg_lm.server import page_schemas
from wordseg_lm.server.contents import SAMPLE_LENGTH, Contents
from wordseg_lm.server.limits import MAX_FILE
from wordseg_lm.server.offsets import Utf16Offsets
from wordseg_lm.server.proposals import proposals
from wordseg_lm.server.replacements import replaced
from wordseg_lm.server.service import Service
from wordseg_lm.server.spellings import mixed_spellings
from wordseg_lm.server.uploads import Upload, unpacked

_SETTINGS = ("input", "level", "mend", "punctuation")  # the options that the page offers


def settings(service: Service) -> dict[str, Any]:
    """Return what the page needs to know before it has a text."""
    return {
        "options": _shown_options(service.default_options),
        "max_file": MAX_FILE,
        "unsafe_characters": [char for char in string.printable if structural_character("", char)],
    }


def review(service: Service, request: page_schemas.ReviewRequest) -> dict[str, Any]:
    """Return a file's texts with their changes, its columns, and the words that it spells in two ways."""
    file = request.file
    with _warnings() as warnings, closing(Upload(file.name, file.content, file.is_pasted)) as upload:
        contents = Contents(list(upload.parts()), request.columns)
        texts = contents.texts()
        all_text = "\n".join(text["text"] for text in texts)
        decoder = service.decoders.kept(service.options(request.options, upload.kind.is_ocr), len(all_text))
        ruled = unruled = contents.changes(decoder)
        if request.rules:  # which have the user's words, so their decoder is not kept
            ruled = contents.changes(service.decoders.new(_with_rules(decoder.options, request.rules)))
        watcher = Watcher(file.name, service.model, upload.kind is TEXT)
        watcher.see(all_text)
        watcher.finish()
    return {
        "id": hashlib.sha256(file.content).hexdigest(),
        "is_plain": upload.kind is TEXT,
        "holds_revisions": upload.kind is KINDS["docx"],
        "options": _shown_options(decoder.options),
        "columns": contents.columns,
        "texts": texts,
        "changes": [change for text in texts for change in _shown_changes(text, unruled, ruled)],
        "spellings": mixed_spellings(text["text"] for text in texts),
        "warnings": warnings,
    }


def write(_service: Service, request: page_schemas.WriteRequest) -> dict[str, Any]:
    """Return the file with exactly the replacements that were sent. No model has a say."""
    file, by_text = request.file, defaultdict[int, list[page_schemas.Replacement]](list)
    for replacement in request.replacements:
        by_text[replacement.text].append(replacement)

    def rebuilt(parts: Iterable[Part]) -> Iterator[Any]:
        first = 0
        for part in parts:
            repairs = [replaced(text, by_text.get(index, ())) for index, text in enumerate(part.texts, first)]
            for text, repair, written in zip(part.texts, repairs, writable_repairs(part, repairs)):
                if written != repair:
                    warn(f"{file.name}: cannot take a change in {text[:SAMPLE_LENGTH]!r}; make it by hand")
            yield part.rebuilt(repairs)
            first += len(part.texts)

    upload = Upload(file.name, file.content, file.is_pasted, request.tracks_changes)
    with _warnings() as warnings, closing(upload):
        content = upload.written(rebuilt(upload.parts()))
    return {"content": base64.b64encode(content).decode(), "warnings": warnings}


def load_rules(_service: Service, request: page_schemas.LoadRulesRequest) -> dict[str, Any]:
    rules, warnings = read_rules(unpacked(request.file.name, request.file.content), request.file.name)
    return {"rules": [rule._asdict() for rule in rules], "warnings": warnings}


def save_rules(_service: Service, request: page_schemas.SaveRulesRequest) -> dict[str, Any]:
    return {"content": base64.b64encode(rules_as_bytes(_rules(request.rules), request.as_workbook)).decode()}


@contextmanager
def _warnings() -> Iterator[list[str]]:
    """Collect what the readers say on standard error, without any advice that names a command's flag.

    A worker answers one request at a time, so no other's warnings can be among them.
    """
    warnings: list[str] = []
    with redirect_stderr(io.StringIO()) as said:
        yield warnings
    warnings += [
        re.sub(r"^\S+: (warning: )?|; [^;]* --[^;]*$", "", line) for line in said.getvalue().splitlines()
    ]


def _rules(rules: Iterable[page_schemas.Rule]) -> list[Rule]:
    return [Rule(rule.old, rule.new, rule.accept, rule.everywhere) for rule in rules]


def _with_rules(options: Options, rules: Iterable[page_schemas.Rule]) -> Options:
    """Return the options with the page's rules laid over the server's own."""
    own_rules = options.decisions.rules if options.decisions else ()
    return options.changed({"decisions": Decisions.of([*own_rules, *_rules(rules)])})


def _shown_options(options: Options) -> dict[str, Any]:
    return {name: getattr(options, name) for name in _SETTINGS} | {"input": options.kind}


def _shown_changes(
    shown: dict[str, Any], unruled: dict[int, list[TextChange]], ruled: dict[int, list[TextChange]]
) -> Iterator[dict[str, Any]]:
    index, text = shown["index"], shown["text"]
    in_units = Utf16Offsets(text).from_code_points
    for proposal in proposals(text, unruled.get(index, ()), ruled.get(index, ())):
        yield proposal._asdict() | {
            "text": index,
            "start": in_units(proposal.start),
            "end": in_units(proposal.end),
        }
