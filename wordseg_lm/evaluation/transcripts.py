"""Reading transcripts as speech toolkits write them, and pairing references with hypotheses."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from typing import Any, NamedTuple

from wordseg_lm.errors import InputError, OptionError, warn
from wordseg_lm.files.ids import ids_as_words, seem_to_have_ids, split_id
from wordseg_lm.files.sources import display_name, read_lines
from wordseg_lm.scoring.nbest import is_ranked, nbest_lists

# The members of a manifest's record, as NeMo, Lhotse, Common Voice and Hugging Face name them.
REFERENCE = ("text", "sentence", "transcription", "transcript", "reference")
HYPOTHESIS = ("pred_text", "hypothesis", "prediction", *REFERENCE)
_ID = ("id", "utt_id", "audio_filepath", "path", "file")
_TRN = re.compile(r"(.*?)\s*\(([^\s()]+)\)\s*")  # sclite's: the words, and then the id in brackets
_JSON = re.compile(r'\s*(?:\[\s*\{|\{\s*")')
_SAMPLE = 50  # lines, which show a file's format


class Utterance(NamedTuple):
    id: str | None
    text: str
    line: int


class Compared(NamedTuple):
    id: str
    reference: str
    hypothesis: str


def _record(line: str) -> dict[str, Any] | None:
    try:
        found = json.loads(line) if line.lstrip().startswith("{") else None
    except (ValueError, RecursionError):
        return None
    return found if isinstance(found, dict) else None


def _of_manifest(name: str, fields: Sequence[str], line: str, number: int) -> Utterance:
    if (record := _record(line)) is None:
        raise InputError(f"{name}, line {number}: is not a JSON object, as the first is; correct it")
    if not isinstance(text := next((record[field] for field in fields if field in record), None), str):
        members = ", ".join(map(repr, record))
        raise InputError(f"{name}, line {number}: has no text; fill it in, or give --field one of: {members}")
    key = next((str(record[member]) for member in _ID if member in record), None)
    return Utterance(key and (f"{key}@{record['offset']}" if "offset" in record else key), text, number)


def _of_trn(name: str, line: str, number: int) -> Utterance:
    if not (found := _TRN.fullmatch(line)):
        raise InputError(f"{name}, line {number}: has no id in brackets at its end, as trn needs; add it")
    return Utterance(found[2], found[1], number)


def _is_trn(name: str, sample: list[str]) -> bool:
    ids = [found[2] for found in map(_TRN.fullmatch, sample) if found]
    return len(ids) == len(sample) and (name.endswith(".trn") or seem_to_have_ids(ids))


class Transcripts:
    """A file in any of the formats. `fields` are the members that may hold a manifest's text."""

    def __init__(self, path: str, encoding: str | None, has_ids: bool, fields: Sequence[str]) -> None:
        self.name, lines = display_name(path), read_lines(path, encoding)
        first = list(islice(lines, _SAMPLE))
        sample, name, rows = list(filter(str.strip, first)), self.name, chain(first, lines)
        self.is_manifest = bool(sample) and _record(sample[0]) is not None
        self.hides_ids = False
        self._found: Iterator[Utterance]
        if self.is_manifest:
            self._found = _each(rows, lambda line, number: _of_manifest(name, fields, line, number))
        elif _JSON.match("".join(sample[:2])):
            raise InputError(f"{name}: is JSON, but not a record on each line; save it as JSON Lines")
        elif sample and all(map(is_ranked, sample)):
            bests = (max(found, key=lambda one: one.score or 0) for found in nbest_lists(rows, name))
            self._found = (Utterance(best.id, best.text, best.line) for best in bests)
        elif sample and _is_trn(name, sample):
            self._found = _each(rows, lambda line, number: _of_trn(name, line, number))
        elif has_ids:
            self._found = _each(rows, lambda line, number: Utterance(*split_id(line), number))
        else:
            self._found = (Utterance(None, line, number) for number, line in enumerate(rows, 1))
            self.hides_ids = seem_to_have_ids(sample)
        head = list(islice(self._found, 1))
        self.has_ids, self._found = has_ids if not head else head[0].id is not None, chain(head, self._found)

    def __iter__(self) -> Iterator[Utterance]:
        return self._found

    def by_id(self) -> dict[str | None, Utterance]:
        found: dict[str | None, Utterance] = {}
        for one in self:
            if found.setdefault(one.id, one) is not one:
                raise InputError(f"{self.name}, line {one.line}: id {one.id!r} is there twice; remove one")
        return found


def _each(rows: Iterable[str], read: Callable[[str, int], Utterance]) -> Iterator[Utterance]:
    return (read(line, number) for number, line in enumerate(rows, 1) if line.strip())


def _in_order(references: Transcripts, hypotheses: Transcripts) -> Iterator[Compared]:
    for count, (wanted, found) in enumerate(zip_longest(references, hypotheses)):
        if wanted is None or found is None:
            short, long = (references, hypotheses) if wanted is None else (hypotheses, references)
            raise InputError(
                f"{short.name}: has {count} lines, and {long.name} has more; "
                "give a line for each, even an empty one, or use --ids"
            )
        yield Compared(wanted.id or found.id or str(wanted.line), wanted.text, found.text)
    if hiding := [side.name for side in (references, hypotheses) if side.hides_ids]:
        warn(ids_as_words(hiding[0]))


def _by_id(files: tuple[Transcripts, Transcripts]) -> Iterator[Compared]:
    sides = files[0].by_id(), files[1].by_id()
    for side in (0, 1):
        for key, one in sides[side].items():
            if key not in sides[1 - side]:
                raise InputError(
                    f"{files[side].name}, line {one.line}: id {key!r} is not in {files[1 - side].name}; "
                    "add it there, with no words if none were said"
                )
    return (Compared(str(key), one.text, sides[1][key].text) for key, one in sides[0].items())


def paired(
    paths: tuple[str, str], encoding: str | None, has_ids: bool, fields: Sequence[str]
) -> Iterator[Compared]:
    """By id where both files have ids, and otherwise in order. Of two `fields`, one is for each file."""
    references = Transcripts(paths[0], encoding, has_ids, fields[:1] or REFERENCE)
    hypotheses = Transcripts(paths[1], encoding, has_ids, fields[-1:] or HYPOTHESIS)
    if len(fields) > 2 or (fields and not references.is_manifest and not hypotheses.is_manifest):
        raise OptionError(
            "--field names the text of a JSON Lines manifest, once or for each of the two files"
        )
    if references.has_ids and hypotheses.has_ids:
        return _by_id((references, hypotheses))
    return _in_order(references, hypotheses)
