"""Answering /v1/segment and /v1/score with what the Python API returns."""

from typing import Any

from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.server.offsets import Utf16Offsets
from wordseg_lm.server.schemas import ScoreRequest, SegmentRequest
from wordseg_lm.server.service import Service
from wordseg_lm.writing.tokens import Annotation


def segment(service: Service, request: SegmentRequest) -> dict[str, Any]:
    decoder = service.decoders.kept(service.options(request.options), sum(map(len, request.texts)))
    results = [_segmented(decoder, text, request.tokens) for text in request.texts]
    if request.offsets == "utf-16":
        for text, result in zip(request.texts, results):
            in_units = Utf16Offsets(text).from_code_points
            for span in (*result["changes"], *result.get("tokens", ())):
                span["start"], span["end"] = in_units(span["start"]), in_units(span["end"])
    return {"results": results}


def _segmented(decoder: Decoder, text: str, with_tokens: bool) -> dict[str, Any]:
    """Return the repaired text, its changes and perhaps its tokens, all from one decoding."""
    pieces, changes, tokens = [], [], []
    for context, parts in decoder.lines(text):
        for part in parts:
            pieces.append(part.text(decoder.level))
            if pieces[-1] == context.line and not with_tokens:
                continue  # as most lines do, which saves labelling them in full
            annotation = Annotation(part, context.start)
            changes += [change._asdict() for change in annotation.changes()]
            if with_tokens:
                tokens += [token._asdict() for token in annotation.tokens()]
        pieces.append(context.ending)
    return {"text": "".join(pieces), "changes": changes, **({"tokens": tokens} if with_tokens else {})}


def score(service: Service, request: ScoreRequest) -> dict[str, Any]:
    return {
        "results": [
            score._asdict() | {"fluency": score.fluency, "words": [word._asdict() for word in score.words]}
            for score in map(service.scorer.score, request.texts)
        ]
    }
