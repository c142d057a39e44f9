"""What a repair must keep of a file, and what it says of one that it cannot repair."""

import os
import struct
import zipfile

import openpyxl
import pytest
import xlsxwriter

from tests.conftest import wordseg
from wordseg_lm.files import access
from wordseg_lm.files.signatures import why_not_text
from wordseg_lm.files.source import Source
from wordseg_lm.formats.kinds import text_of
from wordseg_lm.formats.part import Request
from wordseg_lm.formats.xlsx_ranges import DropDowns

SLIP, REPAIRED = "وہ گھرسے آیا", "وہ گھر سے آیا"
ACCESS_LIST, NO_ID = "system.posix_acl_access", 0xFFFFFFFF


def repaired_workbook(path):
    done = wordseg("segment", path, "-o", output := path.with_name("out.xlsx"))
    return openpyxl.load_workbook(output, data_only=True), done.err


def test_every_cell_of_an_array_formula_stays(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_array_formula("B1:B3", "{=A1:A3}", None, 7)
        sheet.write_column("A1", [7, SLIP, SLIP, SLIP])
        sheet.write_column("B2", [SLIP, SLIP, SLIP])
    book, _ = repaired_workbook(path)
    assert list(book.active.values)[1:] == [(REPAIRED, SLIP), (REPAIRED, SLIP), (REPAIRED, REPAIRED)]


@pytest.mark.parametrize(
    "source", [[SLIP, "نہیں"], "='My lists'!$A$2:$A$3", "=Choices", "=OFFSET('My lists'!$A$1,1,0,2)"]
)
def test_a_drop_down_and_its_cells_still_agree(tmp_path, source):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        form, lists = book.add_worksheet("Form"), book.add_worksheet("My lists")
        book.define_name("Choices", "='My lists'!$A$2:$A$3")
        for sheet in (form, lists):
            sheet.write_row("A1", [1, 2])
            sheet.write_row("A2", [SLIP, SLIP])
        form.data_validation("A2:A9", {"validate": "list", "source": source})
    book, said = repaired_workbook(path)
    assert [cell.value for cell in book["Form"][2]] == [SLIP, REPAIRED]
    assert book["My lists"]["A2"].value == (REPAIRED if isinstance(source, list) else SLIP)
    assert said.count("drop-down") == 1


def test_a_wiki_export_keeps_the_names_that_links_refer_to():
    page = "<mediawiki><page><title>{0}</title><username>{0}</username><text>{1}</text></page></mediawiki>"
    assert wordseg("segment", "--as", "xml", stdin=page.format(SLIP, SLIP)).out == page.format(SLIP, REPAIRED)


def test_a_cue_may_be_a_number():
    cues = "1\n00:00:01,000 --> 00:00:02,000\n1947\n2\n00:00:03,000 --> 00:00:04,000\nسال\n"
    assert "".join(text_of(Source("a.srt", iter([cues.encode()])), Request())) == "1947\nسال\n"


def test_a_new_owner_leaves_everyone_their_rights(tmp_path, monkeypatch):
    owner, named_user, group, named_group, mask, others = 1, 2, 4, 8, 16, 32
    entries = [
        (owner, 6, NO_ID),
        (named_user, 7, 303),
        (group, 4, NO_ID),
        (mask, 6, NO_ID),
        (others, 0, NO_ID),
    ]
    (old := tmp_path / "old").touch()
    (new := tmp_path / "new").touch()
    try:
        os.chown(old, 301, 302)
        os.setxattr(old, ACCESS_LIST, b"\2\0\0\0" + b"".join(struct.pack("<HHI", *each) for each in entries))
    except (OSError, AttributeError):
        pytest.skip("needs root, and Linux's access lists")
    monkeypatch.delattr(os, "chown")  # as for any other user
    access.copy_access(str(old), str(new))
    assert list(struct.iter_unpack("<HHI", os.getxattr(new, ACCESS_LIST)[4:])) == [
        (owner, 6, NO_ID),
        (named_user, 6, 301),
        (named_user, 6, 303),
        (group, 0, NO_ID),
        (named_group, 4, 302),
        (mask, 6, NO_ID),
        (others, 0, NO_ID),
    ]


@pytest.mark.parametrize(("kind", "advice"), [("text", ".docx"), ("spreadsheet", ".xlsx")])
def test_the_advice_for_opendocument_keeps_its_formatting(tmp_path, kind, advice):
    with zipfile.ZipFile(path := tmp_path / "a", "w") as archive:
        archive.writestr("mimetype", f"application/vnd.oasis.opendocument.{kind}")
    assert advice in why_not_text(path.read_bytes(), "a")


def test_the_advice_for_rtf_keeps_its_formatting():
    assert ".docx" in why_not_text(rb"{\rtf1\ansi", "a.rtf")


def test_a_warning_has_the_whole_name_of_its_file(tmp_path):
    (path := tmp_path / "a; b.xml").write_text(f"<?xml version='1.0'?><a>{SLIP}</b>\n", "utf-8")
    assert "a; b.xml, line 1" in wordseg("segment", path).err


def test_a_word_list_with_no_urdu_gets_a_warning(tmp_path):
    (path := tmp_path / "names.txt").write_text("Lahore\n")
    assert "names.txt: has no Urdu words" in wordseg("segment", "--words", path, stdin=SLIP).err


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_link_and_its_file_are_repaired_once(tmp_path, jobs):
    (tmp_path / "b.txt").write_text(SLIP, "utf-8")
    (link := tmp_path / "a.txt").symlink_to("b.txt")
    wordseg("segment", tmp_path, "-o", tmp_path, "--jobs", jobs)
    assert link.is_symlink()
    assert link.read_text("utf-8") == REPAIRED


def test_direction_controls_are_no_tokens():
    line = "\u202bگاڑی آ گئی؟\u200f\u202c\n"
    assert wordseg("segment", "--format", "tokens", stdin=line).out == "گاڑی آ گئی ؟\n"
    assert (
        "<line><W>گاڑی</W> <W>آ</W> <W>گئی</W> <W>؟</W></line>"
        in wordseg("segment", "--format", "tags", stdin=line).out
    )


def test_a_table_that_a_drop_down_names_is_left(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        form, lists = book.add_worksheet("Form"), book.add_worksheet("Lists")
        lists.add_table("A1:A2", {"name": "Places", "columns": [{"header": "place"}], "data": [[SLIP]]})
        book.define_name("Choices", "=Places[place]")
        form.write_column("A1", [1, SLIP])
        form.data_validation("A2:A9", {"validate": "list", "source": "=Choices"})
    book, _ = repaired_workbook(path)
    assert book["Form"]["A2"].value == book["Lists"]["A2"].value == SLIP


def test_an_unclosed_quote_costs_one_row_though_a_later_cell_is_quoted():
    table = 'id,text\n1,"{0}\n2,{1}\n3,"{1}"\n'
    done = wordseg("segment", "--as", "csv", "--field", "text", "--skip-bad", stdin=table.format(SLIP, SLIP))
    assert done.out == table.format(SLIP, REPAIRED)
    assert "row 2" in done.err


@pytest.mark.parametrize("formula", ["'my lists'!$B$3", "'My Lists'!$3:$3", "IF(A1,Lists,A2)"])
def test_the_source_of_a_drop_down_is_found_however_it_is_named(formula):
    drop_downs = DropDowns({"Lists": "'My Lists'!$B$2:$B$4"})
    validation = f'<dataValidation type="list" sqref="A1"><formula1>{formula}</formula1></dataValidation>'
    drop_downs.add_sheet("Main", validation)
    assert drop_downs.depend_on("My Lists", 3, 1, "")
    assert not drop_downs.depend_on("My Lists", 9, 5, "")
