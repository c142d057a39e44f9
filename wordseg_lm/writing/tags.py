"""Write a segmentation as XML, in the tag set of Durrani and Hussain (2010)."""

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

Morpheme = tuple[str, str, str]  # the label before it, its escaped text, and the label after it


def _escaped(text: str) -> str:
    """Escape text for XML. A character that XML forbids becomes a <char> element."""
    return _NOT_XML.sub(
        lambda forbidden: f'<char code="{ord(forbidden[0]):04X}"/>', html.escape(text, quote=False)
    )


def _runs(morphemes: list[Morpheme], ending: set[str]) -> Iterator[list[Morpheme]]:
    """Split the morphemes after each whose following label is in `ending`."""
    ends = [index for index, part in enumerate(morphemes[:-1], 1) if part[2] in ending]
    return (morphemes[first:last] for first, last in zip([0, *ends], [*ends, len(morphemes)]) if first < last)


def _word(morphemes: list[Morpheme]) -> str:
    """Return a <W> element, with an element inside for each prefix, root and suffix."""
    if len(morphemes) == 1 or morphemes[0][2] == labels.ENDING:
        return f"<W>{''.join(text for _, text, _ in morphemes)}</W>"
    tags = (
        "S" if before == labels.SUFFIX else "P" if after == labels.PREFIX else "R"
        for before, _, after in morphemes
    )
    return f"<W>{''.join(f'<{tag}>{morpheme[1]}</{tag}>' for tag, morpheme in zip(tags, morphemes))}</W>"


def tagged(segmentation: Segmentation) -> Iterator[str]:
    """Yield an element for each word or group of words."""
    labelled = segmentation.labels()
    breaks = sorted(gap for gap in {*segmentation.ends, *labelled} if gap <= segmentation.stop)
    joins = dict.fromkeys(segmentation.line.ends, "")
    morphemes = [
        (
            labels.shown(labelled, first),
            _escaped(
                segmentation.line.written(joins, segmentation.spellings, first, last).strip(
                    DIRECTION_CONTROLS
                )
            ),
            labels.shown(labelled, last),
        )
        for first, last in zip([0, *breaks], breaks)
    ]
    for group in _runs([morpheme for morpheme in morphemes if morpheme[1]], {labels.WORD}):
        words = "".join(map(_word, _runs(group, set(_GROUPS))))
        inner = {after for _, _, after in group[:-1]}
        tag = next((tag for label, tag in _GROUPS.items() if label in inner), None)
        yield f"<{tag}>{words}</{tag}>" if tag else words
