"""Give the log10 probability, perplexity and unknown words of text, or rerank n-best lists."""

import argparse
from collections.abc import Iterator
from typing import Any

from wordseg_lm.commands.options import input_text
from wordseg_lm.decoding.ranking.rankers import SCORERS
from wordseg_lm.decoding.ranking.techniques import TECHNIQUES
from wordseg_lm.decoding.ranking.voting import VOTES
from wordseg_lm.errors import OptionError
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.destinations import input_files
from wordseg_lm.files.json_text import dump
from wordseg_lm.files.sources import display_name, read_lines, split_lines
from wordseg_lm.formats.output.rows import cell
from wordseg_lm.scoring.nbest import nbest_lists
from wordseg_lm.scoring.perplexity import Score, Total
from wordseg_lm.scoring.scorer import Scorer
from wordseg_lm.shell.arguments import add_files, add_kinds, finite_number, whole_number

EXAMPLE = "wordseg-lm score --model words.bin --show total test.txt"
_TOTALS = {
    "log10": "Log10 probability",
    "perplexity": "Perplexity including OOVs",
    "perplexity_known": "Perplexity excluding OOVs",
    "unknown": "OOVs",
    "tokens": "Tokens",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_files(parser, "text with one sentence on each line")
    add_kinds(parser)
    add = parser.add_argument
    add("--model", metavar="PATH", help="a model folder, ARPA file or KenLM binary (default: bundled)")
    add(
        "--show",
        choices=("words", "lines", "total"),
        default="lines",
        help="the finest detail (default: lines)",
    )
    add("--format", choices=("text", "jsonl"), default="text", help="default: text")
    add(
        "--tokenised", action="store_true", help="split at white space only, as is done for an ARPA or binary"
    )
    add("--no-edges", action="store_true", help="score without <s> and </s>")
    add("--technique", choices=(*SCORERS, "all"), metavar="NAME", help=f"one of {', '.join(SCORERS)}, all")
    add(
        "--rerank",
        action="store_true",
        help="sort n-best lists, given as ID, optional score and text with tabs",
    )
    add(
        "--weight",
        type=finite_number,
        default=1.0,
        metavar="W",
        help="of the model against that score (default: 1)",
    )
    add(
        "--unknown-penalty",
        type=finite_number,
        metavar="P",
        help="log10 taken off for each unknown word in reranking (default: by its spelling, or its length)",
    )
    add("--nbest", type=whole_number(1), metavar="N", help="keep the N best of each list")


def _row(record: dict[str, Any], args: argparse.Namespace) -> str:
    if args.format == "jsonl":
        return dump(record)
    return "\t".join("-" if value is None else cell(str(value)) for value in record.values())


def _figures(score: Score) -> dict[str, Any]:
    found = {name: getattr(score, name) for name in Score._fields[:-1]}
    return {name: value and round(value, 6 if name == "log10" else 4) for name, value in found.items()}


def _lines(args: argparse.Namespace) -> Iterator[str]:
    return (line for block in input_text(args) for line, _ in split_lines(block))


def _probabilities(scorer: Scorer, args: argparse.Namespace) -> Iterator[str]:
    total = Total()
    for line in _lines(args):
        score = scorer.score(line)
        total.add(score.words)
        if args.show == "total":
            continue
        record = {**_figures(score), "text": line}
        details = [
            word._replace(log10=round(word.log10, 6))._asdict()
            for word in score.words
            if args.show == "words"
        ]
        if args.format == "text":
            yield from ("\t" + _row({**word, "unknown": "OOV" * word["unknown"]}, args) for word in details)
        yield _row(record | {"words": details} if args.format == "jsonl" and details else record, args)
    figures = _figures(total.score())
    if args.format == "jsonl":
        yield dump({"total": figures})
    else:
        yield from (_row({"name": f"{name}:", "value": figures[key]}, args) for key, name in _TOTALS.items())


def _techniques(scorer: Scorer, args: argparse.Namespace) -> Iterator[str]:
    names = list(TECHNIQUES) if args.technique == "all" else [args.technique]
    if args.format == "text" and len(names) > 1:
        yield "\t".join([*names, "text"])
    for line in _lines(args):
        scores = {name: round(score, 6) for name, score in scorer.techniques(line, names).items()}
        yield _row({**scores, "text": line}, args)


def _reranked(scorer: Scorer, args: argparse.Namespace) -> Iterator[str]:
    options = {name: getattr(args, name) for name in ("weight", "technique", "unknown_penalty")}
    for path in input_files(args.files, args.output):
        for hypotheses in nbest_lists(read_lines(path, args.encoding), display_name(path)):
            ids, scores, texts = zip(*hypotheses)
            for text, score in scorer.rerank(texts, scores, **options)[: args.nbest]:
                yield _row({"id": ids[0], "score": round(score, 6), "text": text}, args)


def run(args: argparse.Namespace) -> None:
    if args.technique in VOTES and not args.rerank:
        raise OptionError(f"--technique {args.technique} compares hypotheses; add --rerank")
    if args.technique == "all" and args.rerank:
        raise OptionError("--rerank sorts by one score; name one --technique")
    if (args.nbest or args.unknown_penalty is not None) and not args.rerank:
        raise OptionError("--nbest and --unknown-penalty are for reranking; add --rerank")
    if args.rerank and (args.kind or args.field):
        raise OptionError("--rerank reads rows of an id, a score and a text; drop --as and --field")
    scorer = Scorer(args.model, tokenised=args.tokenised, edges=not args.no_edges)
    rows = _reranked if args.rerank else _techniques if args.technique else _probabilities
    with output_file(args.output) as output:
        for row in rows(scorer, args):
            output.write(f"{row}\n".encode())
            if not args.files:  # a co-process waits for its answer
                output.flush()
