"""Answering the page. It holds the file and the user's answers, and sends them with each request."""

import base64
import hashlib
import io
import re
import string
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, redirect_stderr
from typing import Any

from wordseg_lm.decisions import Decisions, Rule, structural_character
from wordseg_lm.decoding.context import following
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.errors import warn
from wordseg_lm.formats.audit import urdu_letters
from wordseg_lm.formats.kinds import KINDS, TEXT
from wordseg_lm.formats.part import Part
from wordseg_lm.formats.warnings import Watcher
from wordseg_lm.review.answers import read_rules
from wordseg_lm.review.changes import TextChange, part_changes, writable_repairs
from wordseg_lm.review.table import rules_as_bytes
from wordseg_lm.server import page_schemas
from wordseg_lm.server.limits import MAX_FILE
from wordseg_lm.server.offsets import Utf16Offsets
from wordseg_lm.server.proposals import proposals
from wordseg_lm.server.replacements import replaced
from wordseg_lm.server.service import Service
from wordseg_lm.server.spellings import mixed_spellings
from wordseg_lm.server.uploads import Upload, unpacked

_SETTINGS = ("input", "level", "mend", "punctuation")  # the options that the page offers
_SAMPLE_LENGTH = 40  # characters


def settings(service: Service) -> dict[str, Any]:
    """Return what the page needs to know before it has a text."""
    return {
        "options": _shown_options(service.decoder(service.options(None))),
        "max_file": MAX_FILE,
        "unsafe_characters": [char for char in string.printable if structural_character("", char)],
    }


def review(service: Service, request: page_schemas.ReviewRequest) -> dict[str, Any]:
    """Return a file's texts with their changes, its columns, and the words that it spells in two ways."""
    file = request.file
    with _warnings() as warnings, closing(Upload(file.name, file.content, file.is_pasted)) as upload:
        parts = list(upload.parts())
        columns = _columns(parts, request.columns) if upload.kind.is_table else []
        chosen = {column["name"] for column in columns if column["is_chosen"]} if columns else None
        options = service.options(request.options, upload.kind.is_ocr)
        decoder = service.decoder(options)
        unruled = ruled = _changes(decoder, parts, chosen)
        if request.rules:
            own_rules = options["decisions"].rules if "decisions" in options else ()
            decisions = Decisions.of([*own_rules, *_rules(request.rules)])
            # It is not cached, since the rules are the user's words.
            ruled = _changes(
                Decoder(decoder.model, decoder.options.changed({"decisions": decisions})), parts, chosen
            )
        texts = list(_shown_texts(parts, chosen))
        watcher = Watcher(file.name, decoder.model, upload.kind is TEXT)
        watcher.see("\n".join(text["text"] for text in texts))
        watcher.finish()
    return {
        "id": hashlib.sha256(file.content).hexdigest(),
        "is_plain": upload.kind is TEXT,
        "holds_revisions": upload.kind is KINDS["docx"],
        "options": _shown_options(decoder),
        "columns": columns,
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
                    warn(f"{file.name}: cannot take a change in {text[:_SAMPLE_LENGTH]!r}; make it by hand")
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


def _shown_options(decoder: Decoder) -> dict[str, Any]:
    return {name: getattr(decoder.options, name) for name in _SETTINGS} | {"input": decoder.options.kind}


def _columns(parts: Sequence[Part], chosen: Sequence[str] | None) -> list[dict[str, Any]]:
    """Return each column that has Urdu, with the start of its first such cell."""
    samples: dict[str, str] = {}
    for part in parts:
        for cell, text in zip(part.cells, part.texts):
            if not samples.setdefault(str(cell.column), "") and urdu_letters(text):
                samples[str(cell.column)] = text[:_SAMPLE_LENGTH]
    return [
        {"name": name, "sample": sample, "is_chosen": chosen is None or name in chosen}
        for name, sample in samples.items()
        if sample
    ]


def _is_chosen(part: Part, index: int, columns: set[str] | None) -> bool:
    return columns is None or str(part.cells[index].column) in columns


def _changes(
    decoder: Decoder, parts: Sequence[Part], columns: set[str] | None
) -> dict[int, list[TextChange]]:
    """Return the changes of each text, by its index in the whole file."""
    changes, first, before = defaultdict[int, list[TextChange]](list), 0, ""
    for part in parts:
        repairs = list(part.texts)
        for index, text in enumerate(part.texts):
            if _is_chosen(part, index, columns):
                repairs[index] = decoder.repair(
                    text, before, part.hints[index] if part.hints else (), with_confidences=True
                )
                before = "" if part.cells else following(before, text)  # each cell stands alone
        for index, change in part_changes(part, repairs):
            changes[first + index].append(change)
        first += len(part.texts)
    return changes


def _shown_texts(parts: Sequence[Part], columns: set[str] | None) -> Iterator[dict[str, Any]]:
    first = 0
    for part in parts:
        for index, text in enumerate(part.texts):
            if _is_chosen(part, index, columns):
                yield {
                    "index": first + index,
                    "text": text,
                    "cell": part.cells[index] if part.cells else None,
                }
        first += len(part.texts)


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
