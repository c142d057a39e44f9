"""A file of transcripts, whatever its format, as columns of values."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

# The members of a format that does not name its own.
ID, TEXT = "id", "text"
LINES, KALDI, TRN, RERANKED, LOG, SUBTITLES = "lines", "kaldi", "trn", "reranked", "log", "subtitles"
MANIFEST, TABLE = "jsonl", "table"


class Records(NamedTuple):
    name: str  # of the file, for messages
    format: str
    numbers: list[int]  # the line or row of each record
    members: dict[str, list[Any]]  # each member's value in each record, or None where the record lacks it

    @classmethod
    def of(cls, name: str, format: str, numbered: Iterable[tuple[int, Mapping[str, Any]]]) -> "Records":
        numbers, records = [], []
        for number, record in numbered:
            numbers.append(number)
            records.append(record)
        names = dict.fromkeys(member for record in records for member in record)
        return cls(name, format, numbers, {key: [record.get(key) for record in records] for key in names})

    @property
    def names_its_members(self) -> bool:
        return self.format in (MANIFEST, TABLE)

    def place(self, index: int) -> str:
        """Return the file and the line or row of a record, for a message."""
        return f"{self.name}, {'row' if self.format == TABLE else 'line'} {self.numbers[index]}"

    def choices(self) -> str:
        """List the members, for a message."""
        return ", ".join(repr(member[:40]) for member in list(self.members)[:20]) or "(none)"


def flattened(record: dict[str, Any]) -> dict[str, Any]:
    """Return a record with the members of nested objects under dotted paths, such as audio.path."""
    if dict not in map(type, record.values()):
        return record
    flat: dict[str, Any] = {}
    for name, value in record.items():
        if isinstance(value, dict):
            flat |= {f"{name}.{path}": inner for path, inner in flattened(value).items()}
        else:
            flat[name] = value
    return flat
