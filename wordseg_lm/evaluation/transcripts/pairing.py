"""Finds the hypothesis of each reference: by an id that is unique in both files, or else in order."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from wordseg_lm.errors import InputError
from wordseg_lm.evaluation.transcripts.members import ID_NAMES, given_member, members_named
from wordseg_lm.evaluation.transcripts.records import ID, Records

_OFFSET = "offset"  # with it, NeMo tells apart the utterances of one recording


class Key(NamedTuple):
    """A member of one file that may identify its records."""

    member: str
    ids: list[str]
    indices: dict[str, int]  # of the record that has each id

    @property
    def is_unique(self) -> bool:
        return len(self.indices) == len(self.ids) and "" not in self.indices


class Pairing(NamedTuple):
    ids: Sequence[str | int]  # of the references, or else their line numbers
    order: Sequence[int]  # for each reference, the index of its hypothesis
    member: str | None  # what paired them, unless it was their order

    def arranged(self, hypotheses: Iterable[str]) -> Iterable[str]:
        """Return the hypotheses in the order of their references."""
        if self.member is None:
            return hypotheses
        listed = list(hypotheses)
        return [listed[index] for index in self.order]


def _key(records: Records, member: str) -> Key:
    ids = ["" if value is None else str(value).strip() for value in records.members[member]]
    key = Key(member, ids, {value: index for index, value in enumerate(ids)})
    if key.is_unique or _OFFSET not in records.members or member == _OFFSET:
        return key
    ids = [f"{value}@{offset or 0}" for value, offset in zip(ids, records.members[_OFFSET])]
    return Key(f"{member}@{_OFFSET}", ids, {value: index for index, value in enumerate(ids)})


def _usual_keys(records: Records, given: str | None) -> list[Key]:
    """Return the key that --id names, or else those whose members have the usual names."""
    if given is not None and records.names_its_members:
        return [_key(records, given_member(records, given, "--id"))]
    return [_key(records, member) for member in members_named(records, ID_NAMES)]


def _pairings(pairs_of_keys: Sequence[tuple[Key, Key]]) -> Iterator[Pairing]:
    """Yield a pairing for each two keys that have the same ids, each once."""
    for ours, theirs in pairs_of_keys:
        if ours.is_unique and theirs.is_unique and ours.indices.keys() == theirs.indices.keys():
            member = ours.member if ours.member == theirs.member else f"{ours.member}={theirs.member}"
            yield Pairing(ours.ids, [theirs.indices[value] for value in ours.ids], member)


def _shared_ids(keys: tuple[Key, Key]) -> int:
    return len(keys[0].indices.keys() & keys[1].indices.keys())


def _why_unpaired(files: tuple[Records, Records], keys: tuple[Key, Key]) -> InputError:
    """Return the error for two keys that should have paired the files."""
    for records, key in zip(files, keys):
        advice = ", or give --id a member that is unique" if records.names_its_members else ""
        for index, value in enumerate(key.ids):
            if not value:
                return InputError(f"{records.place(index)}: has no {key.member}; add it{advice}")
            if key.indices[value] != index:
                place = records.place(key.indices[value])
                return InputError(f"{place}: {key.member} {value!r} is there twice; remove one{advice}")
    side = 0 if keys[0].indices.keys() - keys[1].indices.keys() else 1
    index, value = next(item for item in enumerate(keys[side].ids) if item[1] not in keys[1 - side].indices)
    return InputError(
        f"{files[side].place(index)}: {keys[side].member} {value!r} is not in {files[1 - side].name}; "
        "add it there, with no words if none were said"
    )


def in_order(references: Records, hypotheses: Records) -> Pairing:
    """Pair the nth reference with the nth hypothesis. Their ids, if either has any, only label them."""
    count = len(references.numbers)
    if count != len(hypotheses.numbers):
        short, long = sorted((references, hypotheses), key=lambda records: len(records.numbers))
        raise InputError(
            f"{short.name}: has {len(short.numbers)} lines, and {long.name} has {len(long.numbers)}; "
            "give a line for each, even an empty one, or pair them by id with --ids or --id"
        )
    labels = (
        key.ids for records in (references, hypotheses) for key in _usual_keys(records, None) if key.is_unique
    )
    return Pairing(next(labels, []) or references.numbers, range(count), None)


def pair(references: Records, hypotheses: Records, given: str | None, texts: Sequence[str]) -> Pairing:
    """Pair two files by the `given` member, or by one that is unique and is not either file's text."""
    files = references, hypotheses
    for records in files:
        if given is not None and not records.names_its_members and ID not in records.members:
            raise InputError(
                f"{records.name}: has no ids; add --ids if each line starts with one, or drop --id"
            )
    ours, theirs = _usual_keys(references, given), _usual_keys(hypotheses, given)
    usual = sorted(((a, b) for a in ours for b in theirs), key=lambda keys: keys[0].member != keys[1].member)
    pairings = list(_pairings(usual))
    unusual = []
    if not pairings and given is None:
        # Unique ids that differ show that a record is missing, whatever else may pair the files.
        for a, b in sorted(usual, key=_shared_ids, reverse=True):
            if a.is_unique and b.is_unique and (a.member == b.member or _shared_ids((a, b))):
                raise _why_unpaired(files, (a, b))
        ours, theirs = (
            [_key(records, member) for member in records.members if member != text]
            for records, text in zip(files, texts)
        )
        others = [(a, b) for a in ours for b in theirs]
        have_names = all(records.names_its_members for records in files)
        unusual = [(a, b) for a, b in others if a.member == b.member or not have_names]
        pairings = list(_pairings(unusual)) or list(_pairings(others))  # the ids may have different names
    for other in pairings[1:]:
        if other.order != pairings[0].order:
            raise InputError(
                f"{hypotheses.name}: {pairings[0].member!r} and {other.member!r} pair the records "
                "differently; give --id the one that identifies an utterance"
            )
    if pairings:
        return pairings[0]
    is_in_step = given is None and any(a.ids == b.ids for a, b in usual)  # ids repeat, but alike in both
    if usual and not is_in_step:
        raise _why_unpaired(files, max(usual, key=_shared_ids))
    for keys in unusual:
        if keys[0].is_unique and keys[1].is_unique and 2 * _shared_ids(keys) > len(keys[0].ids):
            raise _why_unpaired(files, keys)
    return in_order(references, hypotheses)
