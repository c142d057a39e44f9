"""Computes the papers' identification rates, with F1 and word error rate."""

from bisect import bisect
from collections import Counter
from collections.abc import Iterable

from wordseg_lm.evaluation.words import Words, agreeing, edit_distance
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.script.letters import ZWNJ, is_urdu, word_key


def _share(part: int, whole: int) -> float | None:
    return round(100 * part / whole, 2) if whole else None


def measure(lexicon: Lexicon, pairs: Iterable[tuple[str, str]], level: str) -> dict[str, float | None]:
    """Return the rates of (output, gold) pairs. Only the error rates count lines whose letters differ."""
    counts: Counter[str] = Counter()
    for output, gold_text in pairs:
        predicted, gold = (Words(text, level == "morpheme") for text in (output, gold_text))
        counts.update(edits=edit_distance(predicted.words, gold.words), all=len(gold.words))
        gold_spaced = " ".join(gold.words)
        counts.update(
            letter_edits=edit_distance(" ".join(predicted.words), gold_spaced), letters=len(gold_spaced)
        )
        if predicted.letters != gold.letters:
            counts["misread"] += 1
            continue
        spans = set(predicted.spans())
        counts.update(
            sentences=1,
            sentences_right=predicted.ends == gold.ends,
            predicted=len(spans),
            words=len(gold.words),
        )
        parts = Words(gold_text) if ZWNJ in gold_text else gold
        unknown_ends = [
            end
            for part, end in zip(parts.words, parts.ends)
            if is_urdu(part) and not lexicon.in_dictionary(word_key(part))
        ]
        for start, end in gold.spans():
            kind = "unknown" if bisect(unknown_ends, end) > bisect(unknown_ends, start) else "known"
            right = (start, end) in spans
            counts.update({kind: 1, f"{kind}_right": right, "right": right})
    return {
        "sentences": counts["sentences"],
        "left out for other letters": counts["misread"],
        "words": counts["words"],
        "unknown words": counts["unknown"],
        "sentence identification": _share(counts["sentences_right"], counts["sentences"]),
        "word identification": _share(counts["right"], counts["words"]),
        "known-word identification": _share(counts["known_right"], counts["known"]),
        "unknown-word identification": _share(counts["unknown_right"], counts["unknown"]),
        "precision": _share(counts["right"], counts["predicted"]),
        "F1": _share(2 * counts["right"], counts["predicted"] + counts["words"]),
        "word error rate": _share(counts["edits"], counts["all"]),
        "character error rate": _share(counts["letter_edits"], counts["letters"]),
    }


def words_changed(rows: Iterable[tuple[str, str, str]], level: str) -> dict[str, int]:
    """Count the gold's words that were right, broken and repaired, from (input, output, gold) rows."""
    counts = dict.fromkeys(("words right in the input", "right words broken", "wrong words repaired"), 0)
    for row in rows:
        given, output, gold = (Words(text, level == "morpheme").words for text in row)
        before, after = (set(agreeing(words, gold).values()) for words in (given, output))
        for name, places in zip(counts, (before, before - after, after - before)):
            counts[name] += len(places)
    return counts
