"""The tag set of Durrani and Hussain (2010), as XML."""

import html
import re
from collections.abc import Iterator

from wordseg_lm.decoding.labelling import labels
from wordseg_lm.decoding.segmentation import Segmentation
from wordseg_lm.script.letters import DIRECTION_CONTROLS

HEAD, FOOT = '<?xml version="1.0" encoding="UTF-8"?>\n<text>\n', "</text>\n"
# A group takes the first of these tags that one of its breaks has.
_GROUPS = {
    labels.ABBREVIATION: "A",
    labels.CONJUNCT: "C3",
    labels.IZAFAT: "C2",
    labels.REDUPLICATION: "Rd",
    labels.COMPOUND: "C1",
    labels.SOLID: "C1",
}
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

Part = tuple[str, str, str]  # the label before it, its escaped text, and the label after it


def _escaped(text: str) -> str:
    return _NOT_XML.sub(lambda found: f'<char code="{ord(found[0]):04X}"/>', html.escape(text, quote=False))


def _runs(parts: list[Part], ending: set[str]) -> Iterator[list[Part]]:
    ends = [index for index, part in enumerate(parts[:-1], 1) if part[2] in ending]
    return (parts[first:last] for first, last in zip([0, *ends], [*ends, len(parts)]) if first < last)


def _word(parts: list[Part]) -> str:
    if len(parts) == 1 or parts[0][2] == labels.ENDING:
        return f"<W>{''.join(text for _, text, _ in parts)}</W>"
    tags = (
        "S" if before == labels.SUFFIX else "P" if after == labels.PREFIX else "R"
        for before, _, after in parts
    )
    return f"<W>{''.join(f'<{tag}>{part[1]}</{tag}>' for tag, part in zip(tags, parts))}</W>"


def tagged(found: Segmentation) -> Iterator[str]:
    """An element for each word or group of words."""
    labelled = found.labels()
    breaks = sorted(gap for gap in {*found.ends, *labelled} if gap <= found.stop)
    joins = dict.fromkeys(found.line.ends, "")
    parts = [
        (
            labels.shown(labelled, a),
            _escaped(found.line.written(joins, found.spellings, a, b).strip(DIRECTION_CONTROLS)),
            labels.shown(labelled, b),
        )
        for a, b in zip([0, *breaks], breaks)
    ]
    for group in _runs([part for part in parts if part[1]], {labels.WORD}):
        words = "".join(map(_word, _runs(group, set(_GROUPS))))
        inner = {after for _, _, after in group[:-1]}
        tag = next((tag for label, tag in _GROUPS.items() if label in inner), None)
        yield f"<{tag}>{words}</{tag}>" if tag else words
