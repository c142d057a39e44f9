"""Chooses the members or columns that hold the references and the hypotheses."""

import re
from collections.abc import Iterable
from itertools import islice

from wordseg_lm.errors import InputError, warn
from wordseg_lm.evaluation.transcripts.records import TEXT, Records
from wordseg_lm.script.letters import LETTERS

# In order of preference. The neutral names are those of NeMo, Lhotse, Common Voice and FLEURS, and either
# side may have them.
_NEUTRAL_NAMES = ("text", "sentence", "transcription", "transcript")
REFERENCE_NAMES = ("reference", "ref", "ground_truth", *_NEUTRAL_NAMES, "target")
_ONLY_REFERENCE_NAMES = set(REFERENCE_NAMES).difference(_NEUTRAL_NAMES)
HYPOTHESIS_NAMES = ("pred_text", "hypothesis", "prediction", "hyp", "pred", *_NEUTRAL_NAMES)
ID_NAMES = (
    *("id", "utt_id", "utterance_id", "key"),
    *("audio_filepath", "path", "file", "file_name", "filename", "audio", "audio.path", "wav"),
)
_SAMPLE = 200  # records
_URDU_LETTER = re.compile(f"[{LETTERS}]")


def plain_name(member: str) -> str:
    """Return a member's name as the lists here have it: "Ground Truth" is ground_truth."""
    return re.sub("[ -]", "_", member.strip().casefold())


def names_hypotheses(member: str) -> bool:
    """Tell whether a member's name says that it holds hypotheses, as `pred_text` does and `text` does not."""
    return plain_name(member) in HYPOTHESIS_NAMES and plain_name(member) not in _NEUTRAL_NAMES


def members_named(records: Records, names: Iterable[str]) -> list[str]:
    """Return the members that have these names, in the order of the names."""
    return [member for name in names for member in records.members if plain_name(member) == plain_name(name)]


def given_member(records: Records, name: str, option: str) -> str:
    """Return the member that an option names. Letter case matters only where it must."""
    members = [name] if name in records.members else members_named(records, [name])
    if not members:
        raise InputError(
            f"{records.name}: has no member or column {name!r}; give {option} one of: {records.choices()}"
        )
    return members[0]


def text_member(records: Records, field: str | None, usual_names: Iterable[str]) -> str:
    """Return the member that --field names, or else the first that has one of the usual names."""
    if not records.names_its_members or not records.numbers:
        return TEXT
    if field is not None:
        return given_member(records, field, "--field")
    members = members_named(records, usual_names)
    if not members:
        raise InputError(
            f"{records.place(0)}: has no text under a usual name; give --field one of: {records.choices()}"
        )
    return members[0]


def texts_of(records: Records, member: str, are_references: bool) -> Iterable[str]:
    """Return the text of each record. A hypothesis may be missing, and then counts as empty."""
    values = records.members.get(member, [])
    if not records.names_its_members:  # so it has nothing but text
        return values
    texts, missing = [], []
    for index, value in enumerate(values):
        if type(value) in (str, int):
            texts.append(str(value))
        elif (value is None or value != value) and not are_references:  # pandas writes NaN for no value
            texts.append("")
            missing.append(index)
        else:
            raise InputError(
                f"{records.place(index)}: has no text under {member!r}; fill it in, "
                f"or give --field one of: {records.choices()}"
            )
    if missing:
        warn(
            f"{records.place(missing[0])}: has no {member!r}; "
            f"the words of each such record ({len(missing)} in all) count as deleted"
        )
    return texts


def _other_transcripts(records: Records, member: str, references: list[str]) -> list[str]:
    """Return the other members that may be hypotheses: they have Urdu, a phrase or a reference's word."""
    vocabulary = {word for text in references[:_SAMPLE] for word in text.split()}

    def is_transcript(value: object) -> bool:
        if not isinstance(value, str | list):
            return False
        words = str(value).split()
        return len(words) > 2 or bool(_URDU_LETTER.search(str(value))) or not vocabulary.isdisjoint(words)

    return [
        other
        for other, values in records.members.items()
        if other != member
        and plain_name(other) not in (*ID_NAMES, *_ONLY_REFERENCE_NAMES)
        and any(map(is_transcript, islice(values, _SAMPLE)))
    ]


def refuse_copy(records: Records, member: str, references: list[str], hypotheses: list[str]) -> None:
    """Refuse hypotheses that equal the references, if the real ones may be in another member."""
    if references == hypotheses and (others := _other_transcripts(records, member, references)):
        raise InputError(
            f"{records.name}: {member!r} is a copy of the references; give --field twice, to name the "
            f"references and then the hypotheses, which may be {others[0]!r}"
        )


def warn_of_rival(records: Records, member: str, references: list[str]) -> None:
    """Warn if another member is as likely as this one to hold the hypotheses."""
    if rivals := _other_transcripts(records, member, references):
        warn(
            f"{records.name}: {member!r} was taken for the hypotheses, though {rivals[0]!r} has text too; "
            "give --field twice, to name the references and then the hypotheses"
        )
