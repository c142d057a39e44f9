"""Score standard input, with the arguments and output of KenLM's query."""

import argparse
import math
import re
import struct
from decimal import Decimal

from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.sources import STDIN, read_blocks, split_lines
from wordseg_lm.memo import Memo
from wordseg_lm.model import folder
from wordseg_lm.model.opening import open_any
from wordseg_lm.scoring.perplexity import Total, WordScore, as_given
from wordseg_lm.scoring.word_ids import word_ids
from wordseg_lm.script.atoms import STOP

EXAMPLE = "wordseg-lm query -v summary 5gram.binary <test.txt"
_SHOWN = {"word": "w", "sentence": "l", "summary": "s", "0": "s", "1": "ls", "2": "wls"}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL", help="an ARPA file or a KenLM binary")
    add(
        "-v",
        action="append",
        choices=_SHOWN,
        metavar="word|sentence|summary",
        help="what to print (default: all)",
    )
    add("-n", action="store_true", help="do not put <s> and </s> round each line")
    add("-b", action="store_true", help="do not buffer the output, which is the default here")
    add(
        "-l",
        choices=("lazy", "populate", "read", "parallel"),
        help="has no effect: a binary is always mapped",
    )


def _single(value: float) -> float:
    """KenLM keeps scores, and the sum of a line's, in single precision."""
    return float(struct.unpack("f", struct.pack("f", value))[0])


def _written(shortest: str) -> str:
    value = float(shortest)
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else str(value)
    if value and not 1e-6 <= abs(value) < 1e21:
        return re.sub(r"e\+?(-?)0*", r"e\1", shortest)
    return f"{Decimal(shortest).normalize():f}"


def _written_single(value: float) -> str:
    texts = (f"{value:.{digits}g}" for digits in range(1, 10))
    return _written(next((text for text in texts if _single(float(text)) == value), "nan"))


def _perplexity(log10: float, tokens: int) -> str:
    return _written(
        repr(math.nan if not tokens else 10 ** (-log10 / tokens) if -log10 < 308 * tokens else math.inf)
    )


def run(args: argparse.Namespace) -> None:
    path, edges = folder.model_file(args.model), not args.n
    model, shown = open_any(path).kenlm, "".join(_SHOWN[level] for level in args.v or ["2"])
    ids, numbers, corpus = Memo(word_ids(path) if "w" in shown else len), Memo(_written_single), Total()
    with output_file(None) as output:
        for block in read_blocks(STDIN):
            texts = []
            for line, _ in split_lines(block):
                words, total = as_given(line), 0.0
                scores = model.full_scores(" ".join(words), edges, edges)
                found = [WordScore(word, *score) for word, score in zip([*words, STOP], scores)]
                for word in found:
                    total = _single(total + word.log10)
                    if "w" in shown:
                        texts.append(f"{word.word}={ids[word.word]} {word.ngram} {numbers[word.log10]}\t")
                if "l" in shown:
                    texts.append(
                        f"Total: {_written_single(total)} OOV: {sum(word.unknown for word in found)}\n"
                    )
                before = corpus.log10
                corpus.add(found).log10 = before + total
            output.write("".join(texts).encode())
            output.flush()
        if "s" in shown:
            known = _perplexity(corpus.log10 - corpus.unknown_log10, corpus.tokens - corpus.unknown)
            summary = f"Perplexity including OOVs:\t{_perplexity(corpus.log10, corpus.tokens)}\n"
            summary += (
                f"Perplexity excluding OOVs:\t{known}\nOOVs:\t{corpus.unknown}\nTokens:\t{corpus.tokens}\n"
            )
            output.write(summary.encode())
