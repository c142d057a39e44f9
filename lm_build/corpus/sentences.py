"""Turns a raw corpus into normalised sentences of words, and of class tokens for numbers and the like."""

import hashlib
import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from lm_build.corpus.files import documents
from lm_build.ngrams.stream import TokenStream
from lm_build.workspace import Workspace
from wordseg_lm.errors import InputError
from wordseg_lm.files.skipping import one_file
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import display_name, split_lines, stored_size
from wordseg_lm.formats.kinds import text_of
from wordseg_lm.formats.part import ReadOptions, Request
from wordseg_lm.script.atoms import UNKNOWN
from wordseg_lm.script.letters import ALPHABET, URDU_ONLY, ZWNJ
from wordseg_lm.script.tokenising import Tokeniser

ParagraphStep = Callable[[Iterable[str]], Iterable[str]]
_LONGEST_WORD = 40
_ARABIC_SCRIPT = re.compile("[\u0621-\u06d3]")
_SIGN_OF_URDU = re.compile(f"[{URDU_ONLY}]| (?:کا|کی|کو|اور|ہو|ایک) ")
_SHORT_SENTENCE = 8  # a sentence of fewer words may well be Urdu and show no sign of it
_NON_URDU_WORD = re.compile(f"(?<!\\S)(?!<)(?:\\S*?[^{ALPHABET}{ZWNJ}\\s]|\\S{{{_LONGEST_WORD + 1}}})\\S*")
_NON_URDU_LETTER = re.compile(f"[^{ALPHABET}{ZWNJ}\\s<>a-z]|\\S{{{_LONGEST_WORD + 1}}}")


def tokenised(paragraphs: Iterable[str]) -> Iterator[str]:
    """Yield the tokenised Urdu sentences of each paragraph, leaving out repeated paragraphs."""
    tokenise, seen = Tokeniser(300_000), set()
    for paragraph in paragraphs:
        text = tokenise(paragraph)
        if _NON_URDU_LETTER.search(text):  # what cannot be an Urdu word stays out of the vocabulary
            text = _NON_URDU_WORD.sub(UNKNOWN, text)
        digest = int.from_bytes(hashlib.blake2b(text.encode(), digest_size=7).digest(), "little")
        if digest not in seen:
            seen.add(digest)
            for sentence in text.split("\n"):
                if _SIGN_OF_URDU.search(sentence) or (
                    sentence.count(" ") < _SHORT_SENTENCE and _ARABIC_SCRIPT.search(sentence)
                ):
                    yield sentence


def corpus_paragraphs(paths: Sequence[str], work: Workspace, reading: ReadOptions) -> Iterator[str]:
    """Yield each line of text in a corpus's documents, without their markup."""
    work.progress.stage("Reading", stored_size(paths))
    for name, content in documents(paths, work, reading.skipped):
        with one_file(reading.skipped):
            source = Source(name, content, reading.encoding, reading.skipped)
            for block in text_of(source, Request(reading.fields, True), reading.kind):
                yield from (line for line, _ in split_lines(block))
    if reading.skipped:
        reading.skipped.report()


def read_corpus(
    paths: Sequence[str], reading: ReadOptions, work: Workspace, *steps: ParagraphStep | None
) -> TokenStream:
    """Read and tokenise a corpus. Its paragraphs first pass through each of the `steps` that is not None."""
    paragraphs: Iterable[str] = filter(str.strip, corpus_paragraphs(paths, work, reading))
    for step in filter(None, steps):
        paragraphs = step(paragraphs)
    stream = TokenStream.of(([sentence] for sentence in tokenised(paragraphs)), work)
    if not len(stream):
        raise InputError(
            f"{display_name(paths[0])}: has no Urdu text; give a corpus of Urdu text or documents"
        )
    return stream
