"""The page's routes read and write each kind of file as `segment` does."""

import base64
import gzip
import io
import zipfile

import docx
import openpyxl
import pyarrow
import pyarrow.parquet
import pytest

from tests.commands.test_documents import DOCUMENTS
from tests.commands.test_formats import EXTENSIONS, SAMPLES, filled
from tests.conftest import wordseg, zwnj
from tests.server.running import REPAIRED, TYPED, upload
from wordseg_lm.server.spellings import mixed_spellings

ROWS = [["id", "title", "body"], ["1", TYPED, f"😀 {TYPED}"], ["2", "", TYPED]]


def word_document():
    document = docx.Document()
    paragraph = document.add_paragraph(TYPED[:10])
    paragraph.add_run(TYPED[10:]).bold = True
    document.sections[0].header.paragraphs[0].text = TYPED
    document.save(stored := io.BytesIO())
    return stored.getvalue()


def workbook():
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.save(stored := io.BytesIO())
    return stored.getvalue()


def parquet_table():
    table = pyarrow.table({name: cells for name, *cells in zip(*ROWS)})
    pyarrow.parquet.write_table(table, stored := io.BytesIO())
    return stored.getvalue()


TABLES = {
    "t.csv": "".join(",".join(row) + "\r\n" for row in ROWS).encode("utf-8-sig"),
    "t.xlsx": workbook(),
    "t.parquet": parquet_table(),
}
FILES = {
    "a.txt": f"😀 {TYPED}\r\n\r\n{TYPED}".encode(),
    "a.docx": word_document(),
    **{f"{kind}{EXTENSIONS[kind]}": filled(sample, TYPED).encode() for kind, sample in SAMPLES.items()},
    **{f"ocr-{kind}": document.encode() for kind, document in DOCUMENTS.items()},
    "t.csv": TABLES["t.csv"],
    "t.xlsx": TABLES["t.xlsx"],
}


def with_all_accepted(server, name, content, **settings):
    file = upload(name, content)
    changes = server.post("/page/review", file=file, **settings)["changes"]
    assert changes
    replacements = [
        {key: change[key] for key in ("text", "start", "end", "old", "new", "edits")} for change in changes
    ]
    return base64.b64decode(server.post("/page/write", file=file, replacements=replacements)["content"])


def unpacked(content):
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return content
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="module")
def segmented(tmp_path_factory):
    """A folder of the files as the command repairs them."""
    folder, output = tmp_path_factory.mktemp("files"), tmp_path_factory.mktemp("repaired")
    for name, content in FILES.items():
        (folder / name).write_bytes(content)
    wordseg("segment", *(folder / name for name in FILES), "--level", "written", "-o", output)
    return output


@pytest.mark.parametrize("name", FILES)
def test_accepting_every_change_gives_the_commands_output(server, segmented, name):
    assert unpacked(with_all_accepted(server, name, FILES[name])) == unpacked((segmented / name).read_bytes())


@pytest.mark.parametrize("name", FILES)
def test_accepting_none_gives_the_same_bytes(server, name):
    reply = server.post("/page/write", file=upload(name, FILES[name]), replacements=[])
    assert base64.b64decode(reply["content"]) == FILES[name]


def test_a_changed_letter_stays_in_its_own_formatting(server):
    page = "<p>بچے <b>اس</b>كول گئے</p>"  # with an Arabic kaf
    repaired = with_all_accepted(server, "a.html", page, options={"normalize": True})
    assert repaired.decode() == "<p>بچے <b>اس</b>کول گئے</p>"


@pytest.mark.parametrize("name", TABLES)
def test_only_the_chosen_column_changes(server, name):
    columns = server.post("/page/review", file=upload(name, TABLES[name]))["columns"]
    assert [column["name"] for column in columns] == ["title", "body"]
    repaired = with_all_accepted(server, name, TABLES[name], columns=["body"])
    texts = [text["text"] for text in server.post("/page/review", file=upload(name, repaired))["texts"]]
    assert sorted(text for text in texts if not text.isascii()) == sorted([TYPED, f"😀 {REPAIRED}", REPAIRED])


def test_a_compressed_file_comes_back_compressed(server):
    repaired = with_all_accepted(server, "a.html.gz", gzip.compress(f"<p>{TYPED}</p>".encode()))
    assert gzip.decompress(repaired).decode() == f"<p>{REPAIRED}</p>"


def test_a_file_in_utf16_comes_back_in_utf8(server):
    assert with_all_accepted(server, "a.txt", TYPED.encode("utf-16")) == REPAIRED.encode()


def test_a_change_that_a_rule_refuses_is_still_shown(server):
    rules = [
        {"old": "میرےپاس", "new": "میرے پاس", "accept": False},
        {"old": "کتاب", "new": "کاپی", "accept": True, "everywhere": True},
    ]
    changes = server.post("/page/review", file=upload("a.txt", TYPED), rules=rules)["changes"]
    assert [(change["old"], change["new"], change["ruled"]) for change in changes] == [
        ("کتاب", "کاپی", "کاپی"),
        ("میرےپاس", "میرے پاس", "میرےپاس"),
        ("معلو م", "معلوم", None),
    ]


def test_mixed_spellings_are_counted_within_phrases():
    texts = [
        "کام ہوگا، کل ہوگا۔ شاید ہو گا",
        "جو بھی ہو۔ گا کر سناؤ\nہو\nگا",
        zwnj("خوش_حال اور خوش حال اور ہو گا"),
    ]
    assert mixed_spellings(texts) == [[("ہوگا", 2), ("ہو گا", 2)], [(zwnj("خوش_حال"), 1), ("خوش حال", 1)]]
