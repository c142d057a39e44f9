"""Add members to a record of JSON Lines, and leave the rest of its line as it is spelt."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from wordseg_lm.files.json_text import dump
from wordseg_lm.formats.json_scanner import JsonFault, Value, path_and_parents
from wordseg_lm.script.edits import edited


class Slot(NamedTuple):
    """Where a new member goes: the deepest object on its path, or a null, and the keys still to make."""

    holder: Value
    keys: list[str]


def slot_for(path: str, values: dict[str, Value]) -> Slot:
    """Find the place for a member in a record, from the `values` of a scanner that watched its path."""
    holder, keys = values[""], path.split(".")
    if holder.token != "}":
        raise JsonFault("is no object, so nothing can be added to it", "drop --add")
    if path in values:
        raise JsonFault(f"has {path!r} already", "give --add another name")
    depth = 0
    for parent_depth, parent in enumerate(path_and_parents(path)[:-1], 1):
        if parent in values:
            holder, depth = values[parent], parent_depth
            if holder.token not in ("}", "null"):
                raise JsonFault(f"its {parent!r} is no object to add to", "give --add another path")
    return Slot(holder, keys[depth:])


def with_members(line: str, slots: Sequence[Slot], values: Sequence[object]) -> str:
    """Return a record's line with a value in each slot."""
    members_by_holder: dict[Value, dict[str, Any]] = {}
    for (holder, keys), value in zip(slots, values):
        members = members_by_holder.setdefault(holder, {})
        for key in keys[:-1]:
            members = members.setdefault(key, {})
        members[keys[-1]] = value
    edits = []
    for (token, start), members in members_by_holder.items():
        if token == "null":
            edits.append((start, start + len(token), dump(members)))
        else:
            end = len(line[:start].rstrip())
            edits.append((end, end, ", " * (line[end - 1] != "{") + dump(members)[1:-1]))
    return edited(line, edits)
