"""A raw corpus to normalised sentences of words and classes."""

import hashlib
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

from lm_build.corpus import markup
from lm_build.corpus.files import documents
from lm_build.corpus.repair import repaired
from lm_build.ngrams.stream import TokenStream
from lm_build.workspace import Workspace
from wordseg_lm import Segmenter
from wordseg_lm.errors import InputError
from wordseg_lm.files.sources import display_name, split_lines, stored_size, text_blocks
from wordseg_lm.formats.json_lines import field_text
from wordseg_lm.script.atoms import UNKNOWN
from wordseg_lm.script.letters import ALPHABET, URDU_ONLY, ZWNJ
from wordseg_lm.script.tokenising import Tokeniser

_LONGEST_WORD = 40
_ARABIC_SCRIPT = re.compile("[\u0621-\u06d3]")
_URDU = re.compile(f"[{URDU_ONLY}]| (?:کا|کی|کو|اور|ہو|ایک) ")
_UNTELLING = 8  # a sentence of fewer words may well be Urdu and show no sign of it
_ODD_WORD = re.compile(f"(?<!\\S)(?!<)(?:\\S*?[^{ALPHABET}{ZWNJ}\\s]|\\S{{{_LONGEST_WORD + 1}}})\\S*")
_ODD_LETTER = re.compile(f"[^{ALPHABET}{ZWNJ}\\s<>a-z]|\\S{{{_LONGEST_WORD + 1}}}")


def tokenised(paragraphs: Iterable[str]) -> Iterator[str]:
    """The Urdu sentences of each paragraph that has not been seen before."""
    tokenise, seen = Tokeniser(300_000), set()
    for paragraph in paragraphs:
        text = tokenise(paragraph)
        if _ODD_LETTER.search(text):  # what cannot be an Urdu word stays out of the vocabulary
            text = _ODD_WORD.sub(UNKNOWN, text)
        digest = int.from_bytes(hashlib.blake2b(text.encode(), digest_size=7).digest(), "little")
        if digest not in seen:
            seen.add(digest)
            for sentence in text.split("\n"):
                if _URDU.search(sentence) or (
                    sentence.count(" ") < _UNTELLING and _ARABIC_SCRIPT.search(sentence)
                ):
                    yield sentence


def _paragraphs(
    name: str, content: Iterator[bytes], encoding: str | None, field: str | None
) -> Iterator[str]:
    blocks = text_blocks(content, name, encoding)
    start = next(blocks, "")
    blocks = itertools.chain([start], blocks)
    if not field and markup.is_markup(start):
        yield from markup.paragraphs(blocks)
        return
    for number, (line, _) in enumerate((line for block in blocks for line in split_lines(block)), 1):
        yield from field_text(line, field, name, number).splitlines() if field else [line]


def corpus_paragraphs(
    paths: Sequence[str], work: Workspace, encoding: str | None = None, field: str | None = None
) -> Iterator[str]:
    work.progress.stage("Reading", stored_size(paths))
    for name, content in documents(paths, work):
        yield from _paragraphs(name, content, encoding, field)


def read_corpus(
    paths: Sequence[str],
    encoding: str | None,
    field: str | None,
    work: Workspace,
    segmenter: Segmenter | None = None,
) -> TokenStream:
    paragraphs = corpus_paragraphs(paths, work, encoding, field)
    if segmenter:
        paragraphs = repaired(paragraphs, segmenter)
    stream = TokenStream.of(([sentence] for sentence in tokenised(paragraphs)), work)
    if not len(stream):
        raise InputError(
            f"{display_name(paths[0])}: has no Urdu text; give a corpus of Urdu text, XML or HTML"
        )
    return stream
