"""Cuts a stream's words into the units that a model counts, and limits its vocabulary."""

import io
from collections.abc import Callable, Collection, Mapping, Sequence

import sentencepiece

from lm_build.ngrams.stream import MARKERS, TokenStream
from lm_build.workspace import Workspace
from wordseg_lm.errors import InputError
from wordseg_lm.script.atoms import CLASSES
from wordseg_lm.script.ligatures import ligatures

_TRAINING_WORDS = 500_000


def _unless_class(cut: Callable[[str], Sequence[str]]) -> Callable[[str], Sequence[str]]:
    """Wrap `cut` so that a class token, such as the one for numbers, stays whole."""
    return lambda word: [word] if word in CLASSES else cut(word)


def as_ligatures(stream: TokenStream, space: Sequence[str], work: Workspace) -> TokenStream:
    return stream.mapped(_unless_class(ligatures), work, space)


def as_letters(stream: TokenStream, space: Sequence[str], work: Workspace) -> TokenStream:
    return stream.mapped(_unless_class(list), work, space)


def as_pieces(stream: TokenStream, model: bytes, work: Workspace) -> TokenStream:
    processor = sentencepiece.SentencePieceProcessor(model_proto=model)
    return stream.mapped(_unless_class(lambda word: processor.id_to_piece(processor.encode(word))), work)


def train_pieces(counts: Mapping[str, int], size: int) -> bytes:
    """Train a SentencePiece unigram model of at most `size` pieces. It changes no character."""
    commonest = sorted(counts, key=lambda word: (-counts[word], word))[:_TRAINING_WORDS]
    model = io.BytesIO()
    try:
        sentencepiece.SentencePieceTrainer.train(
            sentence_iterator=(f"{word}\t{counts[word]}" for word in commonest),
            input_format="tsv",
            model_writer=model,
            vocab_size=size,
            hard_vocab_limit=False,
            character_coverage=1.0,
            normalization_rule_name="identity",
            num_threads=1,  # the result depends on the number of threads
            minloglevel=2,
        )
    except RuntimeError as error:
        reason = str(error).rpartition("] ")[2].partition(". ")[0].strip() or "no words"
        raise InputError(f"cannot train {size} pieces ({reason}); raise --pieces or add text") from None
    return model.getvalue()


def limited(
    stream: TokenStream, size: int | None, allowed: Collection[str] | None, work: Workspace
) -> tuple[TokenStream, int]:
    """Renumber a stream so that its `size` commonest allowed words come first.

    Return it with the first id after them, from which `write_arpa` prunes.
    """
    counts = stream.counts()
    words = (word for word in counts if allowed is None or word in allowed)
    kept = sorted(words, key=lambda word: (-counts[word], word))[:size]
    return stream.mapped(lambda word: [word], work, first=kept), len(MARKERS) + len(kept)
