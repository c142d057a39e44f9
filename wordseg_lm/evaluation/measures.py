"""The papers' identification rates, with F1 and word error rate."""

from bisect import bisect
from collections import Counter
from collections.abc import Iterable

from wordseg_lm.evaluation.words import Words, agreeing, edit_distance
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.script.letters import ZWNJ, is_urdu, word_key


def _share(part: int, whole: int) -> float | None:
    return round(100 * part / whole, 2) if whole else None


def measure(lexicon: Lexicon, pairs: Iterable[tuple[str, str]], level: str) -> dict[str, float | None]:
    """Percentages, from outputs and their gold. Only the error rates count lines whose letters differ."""
    n: Counter[str] = Counter()
    for output, gold_text in pairs:
        found, gold = (Words(text, level == "morpheme") for text in (output, gold_text))
        n.update(edits=edit_distance(found.words, gold.words), all=len(gold.words))
        spelt = " ".join(gold.words)
        n.update(letter_edits=edit_distance(" ".join(found.words), spelt), letters=len(spelt))
        if found.letters != gold.letters:
            n["misread"] += 1
            continue
        spans = set(found.spans())
        n.update(
            sentences=1, sentences_right=found.ends == gold.ends, found=len(spans), words=len(gold.words)
        )
        parts = Words(gold_text) if ZWNJ in gold_text else gold
        new = [
            end
            for part, end in zip(parts.words, parts.ends)
            if is_urdu(part) and not lexicon.lists(word_key(part))
        ]
        for start, end in gold.spans():
            kind = "unknown" if bisect(new, end) > bisect(new, start) else "known"
            right = (start, end) in spans
            n.update({kind: 1, f"{kind}_right": right, "right": right})
    return {
        "sentences": n["sentences"],
        "left out for other letters": n["misread"],
        "words": n["words"],
        "unknown words": n["unknown"],
        "sentence identification": _share(n["sentences_right"], n["sentences"]),
        "word identification": _share(n["right"], n["words"]),
        "known-word identification": _share(n["known_right"], n["known"]),
        "unknown-word identification": _share(n["unknown_right"], n["unknown"]),
        "precision": _share(n["right"], n["found"]),
        "F1": _share(2 * n["right"], n["found"] + n["words"]),
        "word error rate": _share(n["edits"], n["all"]),
        "character error rate": _share(n["letter_edits"], n["letters"]),
    }


def words_changed(rows: Iterable[tuple[str, str, str]], level: str) -> dict[str, int]:
    """From inputs, outputs and their gold: what became of the gold's words."""
    counts = dict.fromkeys(("words right in the input", "right words broken", "wrong words repaired"), 0)
    for row in rows:
        given, found, gold = (Words(text, level == "morpheme").words for text in row)
        before, after = (set(agreeing(words, gold).values()) for words in (given, found))
        for name, places in zip(counts, (before, before - after, after - before)):
            counts[name] += len(places)
    return counts
