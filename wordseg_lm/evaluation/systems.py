"""Scores the transcripts of one or more recognisers, from their files."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import starmap
from typing import NamedTuple

from wordseg_lm.errors import InputError, OptionError, warn
from wordseg_lm.evaluation.code_points import watching_code_points
from wordseg_lm.evaluation.rates import NORMALIZERS, ErrorRates, Pair, score_pairs
from wordseg_lm.evaluation.signatures import model_digest
from wordseg_lm.evaluation.transcripts import members, pairing
from wordseg_lm.evaluation.transcripts.reading import read_transcripts
from wordseg_lm.evaluation.transcripts.records import LINES, SUBTITLES, TRN, Records
from wordseg_lm.evaluation.transcripts.trn import choose_alternatives
from wordseg_lm.files.sources import STDIN

Normalize = Callable[[str, str], Pair]


class Settings(NamedTuple):
    """The options of `evaluate` for a recogniser."""

    encoding: str | None
    has_ids: bool
    id_member: str | None
    fields: Sequence[str]
    normalizer: str | None
    canonical: bool
    lists_utterances: bool = False


class System(NamedTuple):
    name: str
    rates: ErrorRates
    members: dict[str, str]  # those that gave the "reference", the "hypothesis" and the "id", where any did
    ids: Sequence[str | int]
    pairs: list[Pair] | None  # as they were scored, if the utterances are to be listed


class _Side(NamedTuple):
    """A file, and the member that is scored."""

    path: str
    records: Records
    member: str


def _is_same_file(first: str, second: str) -> bool:
    return STDIN not in (first, second) and os.path.samefile(first, second)


def _read_sides(paths: Sequence[str], settings: Settings) -> list[_Side]:
    """Read the references, which come first, and each system's hypotheses."""
    if paths.count(STDIN) > 1:
        raise OptionError("standard input can be only one of the files; give the others by name")
    fields: list[str | None] = list(settings.fields) or [None]
    if len(fields) not in (1, 2, len(paths)):
        raise OptionError(
            "give --field once for all the files, twice for the references and the hypotheses, "
            "or once for each file"
        )
    fields += fields[-1:] * (len(paths) - len(fields))
    given_names = [*settings.fields, *filter(None, [settings.id_member])]
    files = {
        path: read_transcripts(path, settings.encoding, settings.has_ids, given_names)
        for path in dict.fromkeys(paths)
    }
    if given_names and not any(records.names_its_members for records in files.values()):
        option = "--field" if settings.fields else "--id"
        raise OptionError(
            f"{option} names a member of a JSON Lines manifest or a column under a table's header, "
            "and no file has it; check the name, or use --ids for lines that start with an id"
        )
    usual_names = [members.REFERENCE_NAMES, *[members.HYPOTHESIS_NAMES] * (len(paths) - 1)]
    return [
        _Side(path, files[path], members.text_member(files[path], field, names))
        for path, field, names in zip(paths, fields, usual_names)
    ]


def _pair_sides(
    reference: _Side, hypothesis: _Side, settings: Settings, is_one_text: bool
) -> pairing.Pairing:
    """Pair the records of two files, and see that the references are not compared with themselves."""
    records = hypothesis.records
    if _is_same_file(reference.path, hypothesis.path):
        if not records.names_its_members:
            warn(f"{records.name}: is both the references and the hypotheses, so it has no errors")
        elif reference.member == hypothesis.member:
            raise InputError(
                f"{records.name}: {reference.member!r} would be compared with itself; give --field twice, "
                f"to name the references and then the hypotheses, from: {records.choices()}"
            )
        if settings.id_member is None:
            return pairing.in_order(reference.records, records)
    if is_one_text and {reference.records.format, records.format} & {SUBTITLES, LINES}:
        return pairing.Pairing(["1"], range(len(records.numbers)), None)
    return pairing.pair(reference.records, records, settings.id_member, (reference.member, hypothesis.member))


def _check_choice(
    reference: _Side, system: _Side, references: Iterable[str], hypotheses: Iterable[str], fields: int
) -> None:
    """See that hypotheses are not the references again, unless their member was named for them alone."""
    if not system.records.names_its_members:
        return
    texts = list(references), list(hypotheses)
    if not fields and not members.names_hypotheses(system.member):
        members.refuse_copy(system.records, system.member, *texts)
        members.warn_of_rival(system.records, system.member, texts[0])
    elif fields == 1 and reference.records.names_its_members:
        members.refuse_copy(system.records, system.member, *texts)


def _without_alternatives(
    pairs: Iterable[Pair], files: tuple[Records, Records], order: Sequence[int], normalize: Normalize | None
) -> Iterator[Pair]:
    """Settle the alternatives of each side that is trn."""

    def words_of(text: str) -> list[str]:
        return (normalize(text, "")[0] if normalize else text).split()

    for index, (reference, hypothesis) in enumerate(pairs):
        if files[0].format == TRN and "{" in reference:
            reference = choose_alternatives(reference, hypothesis, words_of, files[0].place(index))
        if files[1].format == TRN and "{" in hypothesis:
            hypothesis = choose_alternatives(hypothesis, reference, words_of, files[1].place(order[index]))
        yield reference, hypothesis


def _normalization(settings: Settings) -> tuple[Normalize | None, dict[str, object]]:
    """Return what is done to each pair before it is scored, and the settings that say so in a signature."""
    if settings.canonical and settings.normalizer:
        raise OptionError("--canonical and --normalizer are two ways to do one thing; drop --canonical")
    if settings.canonical:
        from wordseg_lm.evaluation.canonical import CanonicalPairs  # only this needs a model
        from wordseg_lm.model.model import Model

        return CanonicalPairs(), {"normalizer": "canonical", "model": model_digest(Model())}
    return NORMALIZERS.get(settings.normalizer or ""), {"normalizer": settings.normalizer or "none"}


def _members_used(reference: _Side, system: _Side, id_member: str | None) -> dict[str, str]:
    sides = {"reference": reference, "hypothesis": system}
    used = {role: side.member for role, side in sides.items() if side.records.names_its_members}
    return used | {"id": id_member} if id_member else used


def _warn_of_code_points(name: str, mismatch: str) -> None:
    warn(f"{name}: {mismatch}; add --normalizer urdu-1")


def score_systems(
    reference_path: str, hypothesis_paths: Sequence[str], settings: Settings
) -> Iterator[System]:
    """Yield the error rates of each file of hypotheses. Plain lines are scored as they are read."""
    normalize, signature = _normalization(settings)
    if settings.encoding:
        signature["encoding"] = settings.encoding
    reference, *systems = sides = _read_sides([reference_path, *hypothesis_paths], settings)
    references = members.texts_of(reference.records, reference.member, are_references=True)
    # Two files of subtitles seldom cut their cues at the same words, so each file is one utterance.
    is_one_text = any(side.records.format == SUBTITLES for side in sides)
    for system in systems:
        files = reference.records, system.records
        paired = _pair_sides(reference, system, settings, is_one_text)
        hypotheses = paired.arranged(members.texts_of(system.records, system.member, are_references=False))
        _check_choice(reference, system, references, hypotheses, len(settings.fields))
        pairs: Iterable[Pair] = (
            [(" ".join(references), " ".join(hypotheses))]
            if is_one_text
            else zip(references, hypotheses, strict=True)
        )
        if TRN in (files[0].format, files[1].format):
            pairs = _without_alternatives(pairs, files, paired.order, normalize)
        if normalize:
            pairs = starmap(normalize, pairs)
        else:
            pairs = watching_code_points(pairs, partial(_warn_of_code_points, system.records.name))
        listed = list(pairs) if settings.lists_utterances else None

        used = _members_used(reference, system, paired.member)
        is_plain = files[0].format == files[1].format == LINES
        formats = {} if is_plain else {"formats": f"{files[0].format},{files[1].format}"}
        rates = score_pairs(listed or pairs, reference.records.name, signature | formats | used)
        yield System(system.records.name, rates, used, paired.ids, listed)
