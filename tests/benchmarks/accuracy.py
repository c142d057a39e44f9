"""The figures of an evaluation set. `segment(level)` gives a segmenter's output for its inputs."""

import re

from wordseg_lm.evaluation.words import Words
from wordseg_lm.script.letters import LETTER_EXTRAS, ZWNJ

# A hamza that lands on a letter would shift every later position.
_LETTER_EXTRA = re.compile(f"[{LETTER_EXTRAS}]")


def _ends(texts, zwnj_is_break=True):
    return [set(Words(_LETTER_EXTRA.sub("", text), zwnj_is_break).ends) for text in texts]


def _f1(found, wanted):
    def spans(ends):
        return set(zip([0, *sorted(ends)], sorted(ends)))

    right = sum(len(spans(a) & spans(b)) for a, b in zip(found, wanted))
    return 200 * right / sum(map(len, (*found, *wanted)))


def figures(examples, kind, segment):
    inputs, golds = zip(*examples)
    fine = segment("morpheme")
    coarse, wanted = _ends(segment("compound"), False), _ends(golds)
    if kind != "typed" and sum(ZWNJ in gold for gold in golds) > len(golds) / 4:  # inner breaks are marked
        whole = _ends(golds, False)
        sentences = 100 * sum(a == b for a, b in zip(coarse, whole)) / len(whole)
        return {
            "morpheme F1": _f1(_ends(fine), wanted),
            "word F1": _f1(coarse, whole),
            "sentences": sentences,
        }
    # This gold has no rule for compounds, so at a break inside one either choice counts as right.
    found = [words | (parts & gold) for words, parts, gold in zip(coarse, _ends(fine), wanted)]
    if kind != "typed":
        return {"F1": _f1(found, wanted)}
    rows = list(zip(_ends(inputs), found, wanted))
    harm = sum(len((given ^ output) - (given ^ gold)) for given, output, gold in rows)
    omitted = [end in output for given, output, gold in rows for end in gold - given]
    fixed = {"omissions fixed": 100 * sum(omitted) / len(omitted)} if omitted else {}
    return {**fixed, "harm per 1000 words": 1000 * harm / sum(map(len, wanted))}


def edits(texts, outputs):
    """Per 1,000 words: every gap that changes, even by a ZWNJ or beside punctuation."""
    gaps = re.compile(f"[^ {ZWNJ}]").split
    count = sum(a != b for text, output in zip(texts, outputs) for a, b in zip(gaps(text), gaps(output)))
    return 1000 * count / sum(len(text.split()) for text in texts)


def affixes(examples, outputs):
    """The gold marks one space: | between free words, and + where an affix is bound across it."""
    right = {"|": [], "+": []}
    for (_, gold), output in zip(examples, outputs):
        mark = "+" if "+" in gold else "|"
        is_spaced = len(Words(gold.partition(mark)[0]).letters) in Words(output, False).ends
        right[mark].append(is_spaced == (mark == "|"))
    return dict(zip(("free kept", "bound joined"), (100 * sum(r) / len(r) for r in right.values())))


def marked(examples, outputs):
    """The gold is that of a passage's last line, with ⟦ and ⟧ round the words that had a slip."""
    count = 0
    for (_, gold), output in zip(examples, outputs):
        before, slip, after = re.split("[⟦⟧]", gold)
        start, end = (len(Words(_LETTER_EXTRA.sub("", text)).letters) for text in (before, before + slip))
        found, wanted = _ends([output, before + slip + after], False)
        count += (found ^ wanted).isdisjoint(range(start, end + 1))
    return 100 * count / len(examples)
