"""Score standard input, with the arguments and output of KenLM's query."""

import argparse
import math

from wordseg_lm.errors import warn
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.raw import raw_blocks
from wordseg_lm.files.sources import STDIN
from wordseg_lm.memo import Memo
from wordseg_lm.model import folder
from wordseg_lm.model.opening import open_any
from wordseg_lm.model.units import mismatch, units_of_file
from wordseg_lm.scoring.perplexity import Total
from wordseg_lm.scoring.rows import Singles, TokenisedLines, as_kenlm_writes
from wordseg_lm.scoring.word_ids import word_ids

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


def _perplexity(log10: float, tokens: int) -> str:
    """Return a perplexity as KenLM writes it."""
    return as_kenlm_writes(
        repr(math.nan if not tokens else 10 ** (-log10 / tokens) if -log10 < 308 * tokens else math.inf)
    )


def run(args: argparse.Namespace) -> None:
    path, edges = folder.model_file(args.model), not args.n
    model, shown = open_any(path).kenlm, "".join(_SHOWN[level] for level in args.v or ["2"])
    by_word, by_line, has_summary = (level in shown for level in "wls")
    lines, corpus, singles = TokenisedLines(model, edges, hides_markers=False), Total(), Singles()
    ids = Memo(word_ids(path) if by_word else len)
    score_texts = Memo[float, bytes](lambda value: singles.written(value).encode())
    with output_file(None) as output:
        for number, block in enumerate(raw_blocks(STDIN)):
            sample = [] if number else block[:2000].decode(errors="ignore").split()
            if sample and (warning := mismatch(path, units_of_file(path), sample)):
                warn(warning)
            texts = block.removesuffix(b"\n").split(b"\n")
            figures = lines.figures(texts, False)
            rows = list(map(singles.total_row, figures)) if by_line else [b""] * len(texts)
            for index in range(len(texts) if by_word or has_summary else 0):
                total, tokens, unknown, unknown_log10 = figures[index]
                if by_word or unknown:
                    words, word_cells = texts[index].split(), []
                    scores = model.full_scores(lines.with_unk(words), edges, edges)
                    for word, (log10, ngram, is_unknown) in zip([*words, b"</s>"], scores):
                        unknown_log10 += log10 if is_unknown else 0.0
                        if by_word:
                            word_cells.append(b"%b=%d %d %b\t" % (word, ids[word], ngram, score_texts[log10]))
                    rows[index] = b"".join([*word_cells, rows[index]])
                corpus.add_figures([(total, tokens, unknown, unknown_log10)])
            output.write(b"".join(rows))
            output.flush()
        if has_summary:
            known = _perplexity(corpus.log10 - corpus.unknown_log10, corpus.tokens - corpus.unknown)
            summary = f"Perplexity including OOVs:\t{_perplexity(corpus.log10, corpus.tokens)}\n"
            summary += (
                f"Perplexity excluding OOVs:\t{known}\nOOVs:\t{corpus.unknown}\nTokens:\t{corpus.tokens}\n"
            )
            output.write(summary.encode())
