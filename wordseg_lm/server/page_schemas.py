"""The bodies of the page's own requests, which may change in any release. Offsets count UTF-16 units."""

from typing import Annotated

from pydantic import Base64Bytes, Field

from wordseg_lm.script.edits import Edit
from wordseg_lm.server.schemas import RepairOptions, RequestBody


class File(RequestBody):
    name: str = Field(max_length=255)
    content: Base64Bytes = Field(strict=False)
    is_pasted: bool = False


class Rule(RequestBody):
    old: str = Field(min_length=1)
    new: str
    accept: bool
    everywhere: bool = False


class Replacement(RequestBody):
    """New words for a span of one of a file's texts, which are counted from 0."""

    text: int = Field(ge=0)
    start: int = Field(ge=0)
    end: int = Field(ge=0)
    old: str
    new: str
    edits: list[Annotated[Edit, Field(strict=False)]] = Field([])  # the review's own, in code points


class ReviewRequest(RequestBody):
    file: File
    options: RepairOptions | None = None
    columns: list[str] | None = None  # None chooses each that has Urdu
    rules: list[Rule] = Field([], fail_fast=True)


class WriteRequest(RequestBody):
    file: File
    replacements: list[Replacement] = Field(fail_fast=True)
    tracks_changes: bool = False


class LoadRulesRequest(RequestBody):
    file: File


class SaveRulesRequest(RequestBody):
    rules: list[Rule] = Field(fail_fast=True)
    as_workbook: bool = False
