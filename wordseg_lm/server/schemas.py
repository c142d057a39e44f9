"""The bodies of the API's requests and replies. They check a request, and describe it in /openapi.json."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, model_validator

from wordseg_lm.choices import Input, Level, Ranker, Search
from wordseg_lm.server.limits import MAX_BEAM, MAX_TEXTS

_FILE_OPTIONS = ("model", "words", "channel", "decisions")


class RequestBody(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class RepairOptions(RequestBody):
    """As in the Python API. One that is absent or null is as the server was started."""

    input: Input | None = Field(None, description="What the input's spaces mean")
    level: Level | None = Field(None, description="Which breaks are written as spaces")
    min_confidence: float | None = Field(None, ge=0, le=1, description="Make no change less sure than this")
    normalize: bool | None = Field(None, description="Also write Urdu code points, in NFC")
    respell: bool | None = Field(None, description="Also restore two words fused by changing a letter")
    punctuation: bool | None = Field(None, description="Also put right the spaces round punctuation")
    canonical: bool | None = Field(None, description="One spelling and spacing of each word, for search")
    mend: bool | None = Field(None, description="Also correct letters that OCR misread")
    search: Search | None = Field(None, description="How candidates are found")
    rank: Ranker | None = Field(None, description="How a candidate is chosen")
    beam: int | None = Field(None, ge=1, le=MAX_BEAM, description="The width of the search")

    @model_validator(mode="before")
    @classmethod
    def _refuse_files(cls, options: Any) -> Any:
        for name in _FILE_OPTIONS:
            if isinstance(options, dict) and name in options:
                raise ValueError(
                    f"{name} names a file, which no request may do; start the server with --{name}"
                )
        return options


class ScoreRequest(RequestBody):
    texts: list[str] = Field(
        max_length=MAX_TEXTS, fail_fast=True, description="Each stands alone, and may have several lines"
    )


class SegmentRequest(ScoreRequest):
    options: RepairOptions | None = None
    tokens: bool = Field(False, description="Whether each result also lists its tokens")
    offsets: Literal["codepoints", "utf-16"] = Field("codepoints", description="What `start` and `end` count")


class Change(BaseModel):
    """`new` took the place of `old`, which lies from `start` to `end` in the text that was sent."""

    start: int
    end: int
    old: str
    new: str
    kind: str
    confidence: float


class Token(BaseModel):
    """`text` is as written out. It came from `start` to `end` in the text that was sent."""

    text: str
    start: int
    end: int
    kind: str
    confidence: float


class Segmented(BaseModel):
    text: str = Field(description="The repaired text")
    changes: list[Change]
    tokens: list[Token] = Field([], description="Present only if they were asked for")


class SegmentReply(BaseModel):
    results: list[Segmented]


class WordScore(BaseModel):
    word: str
    log10: float
    ngram: int = Field(description="The length of the n-gram that matched")
    unknown: bool


class Score(BaseModel):
    """`tokens` counts each </s> too. A figure is null where there is nothing to count."""

    log10: float
    tokens: int
    unknown: int
    perplexity: float | None
    perplexity_known: float | None
    fluency: float | None
    words: list[WordScore]


class ScoreReply(BaseModel):
    results: list[Score]


class Health(BaseModel):
    version: str
    model: str = Field(description="A checksum of the word model")


class Problem(BaseModel):
    detail: str = Field(description="The cause, and the remedy")
