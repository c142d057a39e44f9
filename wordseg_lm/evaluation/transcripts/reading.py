"""Tells which format a file of transcripts has, and reads it."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from wordseg_lm.errors import InputError, warn
from wordseg_lm.evaluation.transcripts import lookalikes, records, tables
from wordseg_lm.evaluation.transcripts.records import ID, TEXT, Records, flattened
from wordseg_lm.evaluation.transcripts.rereading import RereadableFile
from wordseg_lm.evaluation.transcripts.trn import is_trn, read_trn
from wordseg_lm.files.ids import split_id
from wordseg_lm.formats.kinds import KINDS, kind_of, text_of
from wordseg_lm.formats.part import Request
from wordseg_lm.scoring.nbest import is_ranked, nbest_lists

_SAMPLE = 50  # lines, which show a file's format
_STARTS_AS_JSON = re.compile(r'\s*(?:\[\s*\{|\{\s*")')
_SEPARATOR = re.compile("[,;\t|]")
_LONGEST_HEADER = 2000  # characters


def _json_record(line: str) -> dict[str, Any] | None:
    try:
        # Files that each start with a byte-order mark may have been joined.
        value = json.loads(line.lstrip("\ufeff"))
        return flattened(value) if isinstance(value, dict) else None
    except (ValueError, RecursionError):
        return None


def _manifest_records(name: str, lines: Iterable[str]) -> Iterator[tuple[int, dict[str, Any]]]:
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        if (record := _json_record(line)) is None:
            raise InputError(f"{name}, line {number}: is not a JSON object, as the first is; correct it")
        yield number, record


def _read_reranked(name: str, lines: Iterable[str]) -> Records:
    """Take the best hypothesis of each n-best list."""
    bests = (max(nbest, key=lambda one: one.score or 0) for nbest in nbest_lists(lines, name))
    return Records.of(name, records.RERANKED, ((best.line, {ID: best.id, TEXT: best.text}) for best in bests))


def _is_numbered_log(lines: list[str]) -> bool:
    """Tell whether each transcript follows a line with its index, as in the logs of Hugging Face."""
    indices = [line.strip() for line in lines[::2]]
    indices = indices if len(lines) % 2 == 0 or indices[-1] else indices[:-1]  # a blank line at the end
    is_counted = all(index == str(number) for number, index in enumerate(indices))
    return len(lines) > 1 and is_counted and not all(line.strip().isdigit() for line in lines[1::2])


def _read_numbered_log(name: str, lines: list[str]) -> Records:
    numbered = (
        (2 * count + 2, {ID: index.strip(), TEXT: text})
        for count, (index, text) in enumerate(zip(lines[::2], [*lines[1::2], ""]))
        if index.strip()
    )
    return Records.of(name, records.LOG, numbered)


def _read_kaldi(name: str, lines: Iterable[str]) -> Records:
    numbers, ids, texts = [], [], []
    for number, line in enumerate(lines, 1):
        if line.strip():
            key, text = split_id(line)
            numbers.append(number)
            ids.append(key)
            texts.append(text)
    lookalikes.check_lines_with_ids(name, ids[:_SAMPLE], list(filter(str.strip, texts[:_SAMPLE])))
    return Records(name, records.KALDI, numbers, {ID: ids, TEXT: texts})


def _starts_with_header(sample: list[str], given_names: Sequence[str]) -> bool:
    """Tell whether a file whose name does not say so is a table: it has a header, and separators below it."""
    cells = [cell.strip('" ') for cell in _SEPARATOR.split(sample[0][:_LONGEST_HEADER])]
    is_short = all(len(cell.split()) <= 2 for cell in cells)
    has_columns = len(cells) > 1 and all(map(_SEPARATOR.search, sample[:2]))
    return is_short and has_columns and tables.is_header(cells, given_names)


def read_transcripts(path: str, encoding: str | None, has_ids: bool, given_names: Sequence[str]) -> Records:
    """Read a file in any of the formats. `given_names` are the members or columns that options name."""
    lines = RereadableFile(path, encoding)
    name, kind = lines.name, kind_of(lines.source(), Request())
    if kind is KINDS["parquet"]:
        return tables.read_parquet(name, b"".join(lines.chunks()))
    if kind is KINDS["xlsx"]:
        return tables.read_workbook(name, b"".join(lines.chunks()), given_names)
    if kind in (KINDS["srt"], KINDS["vtt"]):
        text = " ".join("".join(text_of(lines.source(), Request())).split())
        return Records(name, records.SUBTITLES, [1], {TEXT: [text]})

    sample = list(filter(str.strip, islice(lines, _SAMPLE)))
    if sample and _json_record(sample[0]) is not None:
        return Records.of(name, records.MANIFEST, _manifest_records(name, lines))
    if _STARTS_AS_JSON.match("".join(sample[:2])):
        raise InputError(f"{name}: is JSON, but not a record on each line; save it as JSON Lines")
    if sample and all(map(is_ranked, sample)):
        return _read_reranked(name, lines)
    is_named_as_table = kind in (KINDS["csv"], KINDS["tsv"])
    if sample and (is_named_as_table or _starts_with_header(sample, given_names)):
        kind = kind if is_named_as_table else KINDS["tsv" if "\t" in sample[0] else "csv"]
        if table := tables.read_delimited(kind, lines.source, given_names, may_guess=not has_ids):
            return table
    if is_trn(name, sample):
        return read_trn(name, lines)
    if sample and sample[0].strip() == "0" and _is_numbered_log(log_lines := list(lines)):
        return _read_numbered_log(name, log_lines)
    if has_ids:
        return _read_kaldi(name, lines)
    if is_named_as_table and any(map(_SEPARATOR.search, sample)):
        warn(
            f"{name}: is a table with no header, so its whole lines are counted as words; "
            "add a header such as id,text, or --ids if each line is an id, a tab and a text"
        )
    else:
        lookalikes.check_plain_lines(name, sample)
    return Records(name, records.LINES, range(1, 1 + sum(1 for _ in lines)), {TEXT: lines})
