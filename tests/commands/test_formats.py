"""In each sample, … stands for text to repair, and KEPT for the same letters where they must stay."""

import codecs
import contextlib
import io
import json
import zipfile

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.commands.test_documents import DOCUMENTS
from tests.conftest import CORPUS, build, wordseg
from wordseg_lm import WordsegError
from wordseg_lm.files.compression import compression_of_name
from wordseg_lm.files.source import Source
from wordseg_lm.formats.kinds import KINDS
from wordseg_lm.formats.part import Request
from wordseg_lm.script.edits import Repair

FUSED, SPACED = "وہ گھرسےآیا", "وہ گھر سے آیا"
SAMPLES = {
    "html": """<!DOCTYPE html>\r\n<html><head><meta charset=utf-8><title>…</title><style>/* KEPT */</style>
<script>x = "<p>KEPT</p>"</script></head><body><!-- KEPT --><p class='KEPT'>…&nbsp;&amp<br>…
<a
 href="/KEPT">…</a> <code>KEPT</code><pre>KEPT <b>KEPT</b></pre><textarea>KEPT</textarea>
<img alt=KEPT><li>…""",
    "xml": """<?xml version="1.0" encoding="UTF-8"?>\r\n<!DOCTYPE t [<!ENTITY e "KEPT">]><?pi KEPT?>
<t a='KEPT'><گھرسے>… &e; &#1711;</گھرسے>\r\n<x/><![CDATA[… <]]><!--KEPT--><code>KEPT</code>…</t>\n""",
    "markdown": """---\ntitle: KEPT\n---
# …\n\n> - … `KEPT` [… ](<KEPT> "KEPT") ![… ](a.png)\r\n>   **… ** $KEPT$

```\nKEPT\n```\n\n    KEPT\n\n| … | … |\n| - | - |\n| … | [KEPT] |\n\n[KEPT]: /a\n""",
    "srt": "1\r\n00:00:01,000 --> 00:00:02,000\r\n{\\an8}<font face='KEPT'>…</font>\r\n…\r\n\r\n2\r\n",
    "vtt": "WEBVTT KEPT\n\nNOTE KEPT\n\nKEPT\n00:01.000 --> 00:02.000 align:end\n<v KEPT>… &amp;\n",
    "csv": '…;"…";7\r\n"a ""b"";\n…";…;\r\n\r\n…;;"…"',
    "tsv": '"open\t…\t7\n…\t"…"\t8\n',
    "json": '{\n "KEPT": ["…", 1.10, {"a": "\\u0041", "b": "…"}, null],\n "n": 1e999\n}',
    "jsonl": '{"KEPT":"…","n":1.0}\r\n\n{"a":["…"]}\n',
}
EXTENSIONS = {kind: KINDS[kind].extensions.split()[0] for kind in SAMPLES}


def filled(sample, text):
    return sample.replace("…", text).replace("KEPT", FUSED)


def rebuilt(kind, data, repair, fields=(), size=1000):
    chunks = (data[start : start + size] for start in range(0, len(data), size))
    with contextlib.closing(Source("sample", chunks)) as source:
        parts = KINDS[kind].read(source, Request(fields))
        return "".join(part.rebuilt(list(map(repair, part.texts))) for part in parts)


@pytest.mark.parametrize("kind", SAMPLES)
def test_only_the_text_changes(tmp_path, kind):
    path, expected = tmp_path / f"a{EXTENSIONS[kind]}", filled(SAMPLES[kind], SPACED)
    path.write_bytes(filled(SAMPLES[kind], FUSED).encode())
    assert wordseg("segment", path).out == expected
    assert wordseg("segment", "--as", kind, "--jobs", 2, stdin=path.read_bytes()).out == expected
    assert SPACED in wordseg("segment", path, "--diff", status=1).out
    assert SPACED in wordseg("segment", path, "--format", "sentences").out
    assert FUSED in wordseg("score", path).out


def test_markdown_lines_may_end_in_a_lone_carriage_return():
    sample = "# …\r\r```\rKEPT\r```\r\r- …\r"
    assert wordseg("segment", "--as", "markdown", stdin=filled(sample, FUSED)).out == filled(sample, SPACED)


@pytest.mark.parametrize("kind", ["html", "xml", "srt", "vtt", "json", "jsonl"])
def test_the_content_alone_shows_the_kind(kind):
    assert wordseg("segment", stdin=filled(SAMPLES[kind], FUSED)).out == filled(SAMPLES[kind], SPACED)


@given(
    st.sampled_from(sorted(SAMPLES)),
    st.lists(st.sampled_from(CORPUS.read_text("utf-8").split()), min_size=1),
    st.integers(17, 300),
)
def test_a_file_changes_as_its_text_does_and_no_more(segmenter, kind, words, size):
    text = " ".join(words).replace("ے ", "ے")
    data = filled(SAMPLES[kind], text).encode()
    assert rebuilt(kind, data, str, size=size).encode() == data
    spaced = rebuilt(
        kind,
        data,
        lambda old: Repair.of(old, [(at, at, " ") for at, letter in enumerate(old, 1) if letter == "ا"]),
        size=size,
    )
    assert spaced == filled(SAMPLES[kind], text.replace("ا", "ا "))
    assert rebuilt(
        kind, data, lambda old: Repair.of(old, [(c.start, c.end, c.new) for c in segmenter.changes(old)])
    ).replace(" ", "").replace("\u200c", "") == data.decode().replace(" ", "")


BROKEN = {**{kind: filled(text, FUSED) for kind, text in SAMPLES.items()}, **DOCUMENTS}
BROKEN["tesseract-tsv"], BROKEN["tsv"] = DOCUMENTS["tsv"], filled(SAMPLES["tsv"], FUSED)


@settings(max_examples=600)
@given(st.sampled_from(sorted(BROKEN)), st.data())
def test_a_broken_file_gives_output_or_a_one_line_error(segmenter, kind, data):
    text = BROKEN[kind]
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(text)))
        end = start + data.draw(st.sampled_from([0, 1, 5, 40, len(text)]))
        text = text[:start] + data.draw(st.text("<>&\"'[]{}\\,;:\t\n /!-=`*1a", max_size=3)) + text[end:]
    try:
        same = rebuilt(kind, text.encode(), str)
    except WordsegError as error:
        assert "\n" not in str(error)
    else:
        assert same == text or "UTF-8" in same  # a mutated declaration is put right
        rebuilt(kind, text.encode(), lambda found: segmenter.segment(found, input="ocr"))


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("html", "<p>وہ <b>گھر</b>سے<i>آیا</i></p>", "<p>وہ <b>گھر</b> سے <i>آیا</i></p>"),
        (
            "html",
            "<p>حکو <b>مت</b> نے کہا</p><p>کر</p><p>تے</p>",
            "<p>حکو<b>مت</b> نے کہا</p><p>کر</p><p>تے</p>",
        ),
        ("html", "<p>&#1711;&#1726;&#1585;&#1587;&#1746; آیا", "<p>&#1711;&#1726;&#1585; &#1587;&#1746; آیا"),
        ("markdown", "وہ **گھر**سے*آیا*", "وہ **گھر** سے *آیا*"),
        ("markdown", "یہ _غیر_ قانونی اور **غیر** قانونی ہے", None),
    ],
)
def test_context_runs_across_inline_markup(kind, text, expected):
    assert wordseg("segment", "--as", kind, stdin=text).out == (expected or text)


def test_a_declaration_tells_the_truth():
    document = f'<?xml version="1.0" encoding="UTF-16"?><a>{FUSED}</a>'
    assert (
        wordseg("segment", stdin=document.encode("utf-16")).out
        == f'<?xml version="1.0" encoding="UTF-8"?><a>{SPACED}</a>'
    )
    page = '<html><meta charset="windows-1256"><p>وہ گھرسےآئے'
    assert (
        wordseg("segment", stdin=page.encode("cp1256")).out == '<html><meta charset="UTF-8"><p>وہ گھر سے آئے'
    )


def test_columns_are_found_under_a_title_and_the_mark_is_kept(tmp_path):
    table = 'A title\r\n,,\r\nid,Text ,note,more\r\n1,…,KEPT,"…"\r\n2\r\n'
    (tmp_path / "a.csv").write_bytes(filled(table, FUSED).encode("utf-8-sig"))
    wordseg("segment", tmp_path / "a.csv", "--field", "text", "--field", "more", "-o", tmp_path / "b.csv")
    assert (tmp_path / "b.csv").read_bytes() == codecs.BOM_UTF8 + filled(table, SPACED).encode()
    assert "'note'" in wordseg("segment", tmp_path / "a.csv", "--field", "txt", fails=True).err


def test_each_dotted_path_goes_through_lists():
    record = '{"a": {"b": [{"c": "…", "d": "KEPT"}, {"c": ["…"]}]}, "c": "KEPT", "e": "…"}\n'
    record += '{"a": {"b": []}, "e": null}\n'
    output = wordseg("segment", "--field", "a.b.c", "--field", "e", stdin=filled(record, FUSED)).out
    assert output == filled(record, SPACED)
    assert "no fields" in wordseg("segment", "--field", "e", "--as", "html", fails=True).err


def table(text):
    turns = [[{"said": text, "who": FUSED}], None, []] * 2
    columns = {
        "text": [text, None, ""] * 2,
        "kept": [FUSED] * 6,
        "turns": turns,
        "at": pa.array(range(6), pa.timestamp("ns")),
    }
    return pa.table(columns).replace_schema_metadata({"ours": "kept"})


def test_parquet(tmp_path):
    pq.write_table(table(FUSED), tmp_path / "a.parquet", row_group_size=3, compression="zstd")
    fields = ["--field", "text", "--field", "turns.said"]
    wordseg("segment", tmp_path / "a.parquet", *fields, "--jobs", 2, "-o", tmp_path / "b.parquet")
    written = pq.ParquetFile(tmp_path / "b.parquet")
    assert written.read().equals(table(SPACED))
    assert written.schema.equals(pq.ParquetFile(tmp_path / "a.parquet").schema)
    assert (written.num_row_groups, written.schema_arrow.metadata[b"ours"]) == (2, b"kept")
    assert wordseg("segment", tmp_path / "b.parquet", *fields).stdout == (tmp_path / "b.parquet").read_bytes()
    assert "'turns.said'" in wordseg("segment", tmp_path / "a.parquet", fails=True).err
    assert (
        "Parquet"
        in wordseg("segment", *fields, stdin=(tmp_path / "a.parquet").read_bytes()[:-9], fails=True).err
    )


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (["A title"], [], ["text", "kept"], [FUSED, FUSED], [f"={FUSED}", 3], [f'=T("{FUSED}")']):
        book.active.append(row)
    book.active["A5"].data_type = "s"
    book.create_sheet("Other").append([FUSED])
    book.save(tmp_path / "a.xlsx")
    return tmp_path / "a.xlsx"


def test_xlsx(workbook, tmp_path):
    wordseg("segment", workbook, "--field", "text", "-o", output := tmp_path / "b.xlsx")
    sheet = openpyxl.load_workbook(output).active
    assert [(cell.value, cell.data_type) for cell in (*sheet["A"][3:], sheet["B4"])] == [
        (SPACED, "s"),
        (f"={SPACED}", "s"),
        (f'=T("{FUSED}")', "f"),
        (FUSED, "s"),
    ]
    old, new = zipfile.ZipFile(workbook), zipfile.ZipFile(output)
    assert [name for name in old.namelist() if old.read(name) != new.read(name)] == [
        "xl/worksheets/sheet1.xml"
    ]
    assert wordseg("segment", output, "--field", "text").stdout == output.read_bytes()


def test_a_broken_workbook_gives_output_or_an_error(workbook):
    members = zipfile.ZipFile(workbook)
    for broken in members.namelist():
        for cut in (
            lambda data: data[: len(data) // 2],
            lambda data: data.replace(b'="', b'="9'),
            lambda _: b"<a/>",
        ):
            with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
                for name in members.namelist():
                    archive.writestr(name, cut(members.read(name)) if name == broken else members.read(name))
            with (
                contextlib.closing(Source("a", iter([data.getvalue()]))) as source,
                contextlib.suppress(WordsegError),
            ):
                texts = [
                    text for part in KINDS["xlsx"].read(source, Request(["text"])) for text in part.texts
                ]
                assert set(texts) <= {FUSED, f"={FUSED}"}


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("# text = وہ\n1\tوہ\tوہ\tPRON\t_\t_\t0\troot\t_\t_\n", "CoNLL-U"),
        ('<document xmlns="http://www.abbyy.com/FineReader_xml/x.xml"/>', "ALTO"),
        ("\\data\\\nngram 1=3\n", "--model"),
        ('<?xml version="1.0"?>' + "<a>" * 300, "nested"),
        ('{"a": ' * 300, "nested"),
    ],
    ids=range(5),
)
def test_what_is_refused(text, named):
    assert named in wordseg("segment", stdin=text, fails=True).err
    assert wordseg("segment", "--as", "text", stdin=text).out == text


def test_a_document_with_no_text_gets_a_warning():
    assert "found no text" in wordseg("segment", stdin="<html><body><img src=a></body></html>").err


def test_zstd_is_read_and_written(tmp_path):
    wordseg("segment", "-o", path := tmp_path / "a.txt.zst", stdin=FUSED)
    assert compression_of_name("a.zst").module().decompress(path.read_bytes()).decode() == SPACED
    assert wordseg("segment", path).out == SPACED


def test_the_build_reads_the_same_kinds(workbook, tmp_path):
    assert build("clean", workbook, "--field", "kept").out == "وہ گھرسے آیا\n"
    records = json.dumps({"a": {"text": "x y"}})
    assert build("arpa", "--field", "a.text", stdin=records).out == build("arpa", stdin="x y").out
