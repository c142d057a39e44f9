"""Score standard input, with the arguments and output of KenLM's query."""

import argparse
import math
import re
import struct
from decimal import Decimal

from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.raw import raw_blocks
from wordseg_lm.files.sources import STDIN
from wordseg_lm.memo import Memo
from wordseg_lm.model import folder
from wordseg_lm.model.opening import open_any
from wordseg_lm.scoring.perplexity import Total
from wordseg_lm.scoring.tokenised import TokenisedLines
from wordseg_lm.scoring.word_ids import word_ids

EXAMPLE = "wordseg-lm query -v summary 5gram.binary <test.txt"
_SHOWN = {"word": "w", "sentence": "l", "summary": "s", "0": "s", "1": "ls", "2": "wls"}
_EXPONENT, _NOT_FINITE = b"en"  # a byte of 1e-07, and one of inf and nan
_pack = struct.Struct("f").pack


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


def _written(shortest: str) -> str:
    value = float(shortest)
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else str(value)
    if value and not 1e-6 <= abs(value) < 1e21:
        return re.sub(r"e\+?(-?)0*", r"e\1", shortest)
    return f"{Decimal(shortest).normalize():f}"


def _written_single(value: float) -> bytes:
    """KenLM keeps scores in single precision, and writes the fewest digits that tell one from the next."""
    packed = _pack(value)
    if _pack(float(text := b"%.7g" % value)) != packed:
        if _pack(float(text := b"%.8g" % value)) != packed:
            text = b"%.9g" % value
    elif _pack(float(shorter := b"%.6g" % value)) == packed:
        text = shorter
    return _written(text.decode()).encode() if _EXPONENT in text or _NOT_FINITE in text else text


def _perplexity(log10: float, tokens: int) -> str:
    return _written(
        repr(math.nan if not tokens else 10 ** (-log10 / tokens) if -log10 < 308 * tokens else math.inf)
    )


def run(args: argparse.Namespace) -> None:
    path, edges = folder.model_file(args.model), not args.n
    model, shown = open_any(path).kenlm, "".join(_SHOWN[level] for level in args.v or ["2"])
    by_word, by_line, has_summary = (level in shown for level in "wls")
    lines, corpus = TokenisedLines(model, edges, hides_markers=False), Total()
    ids, numbers = Memo(word_ids(path) if by_word else len), Memo(_written_single)
    with output_file(None) as output:
        for block in raw_blocks(STDIN):
            texts = []
            for line in block.removesuffix(b"\n").split(b"\n"):
                total, tokens, unknown, of_unknown = lines.figures(line, False)
                if by_word or (unknown and has_summary):
                    words = line.split()
                    scores = model.full_scores(lines.safe(words), edges, edges)
                    for word, (log10, ngram, is_unknown) in zip([*words, b"</s>"], scores):
                        of_unknown += log10 if is_unknown else 0.0
                        if by_word:
                            texts.append(b"%b=%d %d %b\t" % (word, ids[word], ngram, numbers[log10]))
                if by_line:
                    texts.append(b"Total: %b OOV: %d\n" % (_written_single(total), unknown))
                if has_summary:
                    corpus.add_figures((total, tokens, unknown, of_unknown))
            output.write(b"".join(texts))
            output.flush()
        if has_summary:
            known = _perplexity(corpus.log10 - corpus.unknown_log10, corpus.tokens - corpus.unknown)
            summary = f"Perplexity including OOVs:\t{_perplexity(corpus.log10, corpus.tokens)}\n"
            summary += (
                f"Perplexity excluding OOVs:\t{known}\nOOVs:\t{corpus.unknown}\nTokens:\t{corpus.tokens}\n"
            )
            output.write(summary.encode())
