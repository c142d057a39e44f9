"""A file of transcripts, whatever its format, as columns of values."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

# The members of a format that does not name its own.
ID, TEXT = "id", "text"
LINES, KALDI, TRN, RERANKED, LOG, SUBTITLES = "lines", "kaldi", "trn", "reranked", "log", "subtitles"
MANIFEST, TABLE = "jsonl", "table"


class Records(NamedTuple):
    name: str  # of the file, for messages
    format: str
    numbers: Sequence[int]  # the line or row of each record
    # Each member's value in each record, or None where the record lacks it. Plain lines stay in their file.
    members: Mapping[str, Iterable[Any]]

    @classmethod
    def of(cls, name: str, format: str, numbered: Iterable[tuple[int, Mapping[str, Any]]]) -> "Records":
        """Gather records, each with its line or row, into columns."""
        numbers, members = list[int](), dict[str, list[Any]]()
        for number, record in numbered:
            for member in record:
                if member not in members:
                    members[member] = [None] * len(numbers)
            for member, values in members.items():
                values.append(record.get(member))
            numbers.append(number)
        return cls(name, format, numbers, members)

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
