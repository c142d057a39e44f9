"""Documents and workbooks that real programs wrote, read back by real programs."""

import subprocess
import zipfile

import docx
import openpyxl
import pytest
import xlsxwriter
from docx.oxml import parse_xml

from tests.conftest import tool, wordseg

SLIP, REPAIRED = "وہ گھرسے آیا", "وہ گھر سے آیا"
W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
# LibreOffice resolves every revision of a document, and saves its text.
RESOLVE = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script"
    script:name="Module1" script:language="StarBasic">
Sub Resolve(source, command, target)
    Dim saving(1) As New com.sun.star.beans.PropertyValue
    document = StarDesktop.loadComponentFromURL(source, "_blank", 0, Array())
    frame = document.CurrentController.Frame
    createUnoService("com.sun.star.frame.DispatchHelper").executeDispatch(frame, command, "", 0, Array())
    saving(0).Name = "FilterName" : saving(0).Value = "MS Word 2007 XML"
    document.storeToURL(target, saving())
    document.close(True)
End Sub
</script:module>"""


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    profile = tmp_path_factory.mktemp("profile")
    command = [tool("soffice", "libreoffice"), f"-env:UserInstallation={profile.as_uri()}", "--headless"]

    def run(*arguments):
        subprocess.run([*command, *map(str, arguments)], check=True, capture_output=True, timeout=200)

    run("--terminate_after_init")
    (profile / "user/basic/Standard/Module1.xba").write_text(RESOLVE)
    return run


def element(markup):
    return parse_xml(markup.replace(">", f' xmlns:w="{W}">', 1))


def document(path, *paragraphs):
    """Each paragraph is a list of texts, which are bold and plain in turn, and of markup."""
    written = docx.Document()
    for pieces in paragraphs:
        paragraph = written.add_paragraph()
        for index, piece in enumerate(pieces):
            if piece.startswith("<"):
                paragraph._p.append(element(piece))
            else:
                paragraph.add_run(piece).bold = bool(index % 2)
    written.save(path)
    return path


def letters(path):
    """Each character of each paragraph, and whether it is bold."""
    paragraphs = docx.Document(path).paragraphs
    return [
        [(char, bool(run.bold)) for run in paragraph.runs for char in run.text] for paragraph in paragraphs
    ]


def body(path):
    with zipfile.ZipFile(path) as package:
        return package.read("word/document.xml").decode()


def repaired(path, *options):
    done = wordseg("segment", path, *options, "-o", output := path.with_stem("out" + "".join(options)))
    return output, done.err


def test_libreoffice_rejects_all_to_the_original_and_accepts_all_to_the_repair(office, tmp_path):
    path = document(
        tmp_path / "a.docx", [SLIP], ["لوگ کام ", "کر", " تے ہیں اور گھر", "سے آتے ہیں"], ["کل ملیں"]
    )
    (tracked, _), (plain, _) = repaired(path, "--track-changes"), repaired(path)
    assert 'w:author="wordseg-lm"' in body(tracked) and "> </w:delText>" in body(tracked)
    for command, wanted in (("Reject", path), ("Accept", plain)):
        arguments = (
            tracked.as_uri(),
            f".uno:{command}AllTrackedChanges",
            (found := tmp_path / "b.docx").as_uri(),
        )
        office('macro:///Standard.Module1.Resolve("{}","{}","{}")'.format(*arguments))
        assert "<w:ins " not in body(found) and letters(found) == letters(wanted)
    assert letters(plain) != letters(path)


def test_our_revisions_never_pass_as_another_author_s(tmp_path):
    theirs = f'<w:ins w:id="7" w:author="Editor"><w:r><w:t>{SLIP}</w:t></w:r></w:ins>'
    tracked, _ = repaired(document(tmp_path / "a.docx", [theirs]), "--track-changes")
    insertions = docx.Document(tracked).element.xpath("//w:ins")
    texts = {"Editor": "", "wordseg-lm": ""}
    for insertion in insertions:
        assert insertion.getparent().tag == f"{{{W}}}p"
        texts[insertion.get(f"{{{W}}}author")] += "".join(
            text.text or "" for text in insertion.iter(f"{{{W}}}t", f"{{{W}}}delText")
        )
    assert texts == {"Editor": SLIP, "wordseg-lm": " "}
    assert len({insertion.get(f"{{{W}}}id") for insertion in insertions}) == len(insertions)


def test_untracked_repairs_in_a_tracked_document_get_a_message(tmp_path):
    written = docx.Document(path := document(tmp_path / "a.docx", [SLIP]))
    written.settings.element.append(element("<w:trackRevisions></w:trackRevisions>"))
    written.save(path)
    assert "--track-changes" in repaired(path)[1]
    assert "no Word document" in wordseg("segment", "--track-changes", stdin=SLIP, fails=True).err


@pytest.mark.parametrize(
    ("pieces", "shown"),
    [
        (["وہ ", "<w:r><w:rPr><w:vanish/></w:rPr><w:t>چھپا</w:t></w:r>", "آیا"], "وہ آیا"),
        (["وہ گھر", '<w:fldSimple w:instr="REF a"><w:r><w:t>سے</w:t></w:r></w:fldSimple>', " آیا"], REPAIRED),
    ],
    ids=["hidden text", "a field"],
)
def test_a_document_reads_as_word_shows_it(tmp_path, pieces, shown):
    output, _ = repaired(document(tmp_path / "a.docx", pieces))
    assert wordseg("segment", output, "--format", "text").out == shown + "\n"
    assert pieces[1].partition(">")[2] in body(output)


def test_a_superscript_stays_against_its_word(tmp_path):
    raised = '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>2</w:t></w:r>'
    output, _ = repaired(document(tmp_path / "a.docx", [SLIP, raised]))
    assert docx.Document(output).paragraphs[0].text == REPAIRED + "2"


def test_what_libreoffice_writes_is_repaired(office, tmp_path):
    (tmp_path / "a.html").write_text(f'<meta charset="utf-8"><p>{SLIP}</p>', "utf-8")
    (book := openpyxl.Workbook()).active.append([1, SLIP])
    book.save(tmp_path / "a.xlsx")
    office(
        "--convert-to", "docx:MS Word 2007 XML", "--outdir", made := tmp_path / "made", tmp_path / "a.html"
    )
    office("--convert-to", "xlsx", "--outdir", made, tmp_path / "a.xlsx")
    wordseg("segment", made / "a.docx", made / "a.xlsx", "-o", made)
    office("--convert-to", "csv:Text - txt - csv (StarCalc):44,34,76", "--outdir", tmp_path, made / "a.xlsx")
    assert docx.Document(made / "a.docx").paragraphs[0].text == REPAIRED
    assert (tmp_path / "a.csv").read_text("utf-8").strip() == f"1,{REPAIRED}"


def test_a_workbook_keeps_its_table_its_chart_its_button_and_its_formulas(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet, chart = book.add_worksheet(), book.add_chart({"type": "bar"})
        data, columns = [[1, SLIP], [2, f"{SLIP}\r\n{SLIP}"]], [{"header": "id"}, {"header": "گھرسے"}]
        sheet.add_table("A1:B3", {"data": data, "columns": columns})
        sheet.write_formula("D2", "=B2", value=SLIP)
        sheet.write_string("D3", f"\u200f={SLIP}")
        chart.add_series({"values": "=Sheet1!$A$2:$A$3"})
        sheet.insert_chart("F2", chart)
        sheet.insert_button("F20", {"caption": "Run"})
    output, said = repaired(path, "--canonical")
    sheet = (book := openpyxl.load_workbook(output)).active
    assert [cell.value for cell in sheet["B"]] == ["گھرسے", REPAIRED, f"{REPAIRED}_x000D_\n{REPAIRED}"]
    assert (sheet["D2"].value, sheet["D3"].data_type) == ("=B2", "s") and book.calculation.fullCalcOnLoad
    assert "Excel table" in said and "formula" in said
    assert sorted(zipfile.ZipFile(output).namelist()) == sorted(zipfile.ZipFile(path).namelist())


def test_a_cell_never_grows_past_excel_s_limit(tmp_path):
    (book := openpyxl.Workbook()).active.append([1, text := (f"{SLIP} " * 3000)[:32_767]])
    book.save(path := tmp_path / "a.xlsx")
    output, said = repaired(path)
    assert openpyxl.load_workbook(output).active["B1"].value == text and "32,767" in said


def test_a_signed_document_gets_a_warning_and_one_with_a_password_is_named(tmp_path):
    with zipfile.ZipFile(path := document(tmp_path / "a.docx", [SLIP]), "a") as package:
        package.writestr("_xmlsignatures/sig1.xml", "<Signature/>")
    assert "signature" in repaired(path)[1]
    (locked := tmp_path / "b.xlsx").write_bytes(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504))
    assert "password" in wordseg("segment", locked, fails=True).err
