"""Each sample has one line: a word to split, two to merge, and one to leave as it is."""

import re
from xml.etree import ElementTree

import pytest

from tests.conftest import wordseg

WORDS = [("گھرسے", 300, 400, 90), ("کر", 250, 290, 80), ("تے", 200, 240, 70), ("ہیں", 100, 190, 60)]
EXPECTED = [("گھر", 340, 400, 90), ("سے", 300, 340, 90), ("کرتے", 200, 290, 70), ("ہیں", 100, 190, 60)]
IDS = ["w0", "w0_3", "w1", "w3"]  # w0_2 is taken
KEPT = "<!-- kept  as it is -->"


def each(template, separator="\n   "):
    fields = (
        {"id": f"w{n}", "n": n + 1, "text": t, "l": a, "r": b, "w": b - a, "c": c}
        for n, (t, a, b, c) in enumerate(WORDS)
    )
    return separator.join(map(template.format_map, fields))


HOCR_WORD = "<span class='ocrx_word' id='{id}' title='bbox {l} 10 {r} 40; x_wconf {c}'><em>{text}</em></span>"
HOCR = f"""<!DOCTYPE html>
<html><head><meta charset="utf-8"/></head><body>{KEPT}
 <div class='ocr_page' id='w0_2'><span class='ocr_line' title='bbox 100 10 400 40'>
   {each(HOCR_WORD)}
 </span></div></body></html>
"""
ALTO_WORD = '<a:String ID="{id}" HPOS="{l}" VPOS="10" WIDTH="{w}" HEIGHT="30" WC="0.{c}" CONTENT="{text}"/>'
ALTO = f"""<?xml version="1.0" encoding="UTF-8"?>
<a:alto xmlns:a="http://www.loc.gov/standards/alto/ns-v4#">{KEPT}<a:Layout><a:Page ID="w0_2"><a:PrintSpace>
 <a:TextBlock ID="b"><a:TextLine>{each(ALTO_WORD, "<a:SP/>")}</a:TextLine></a:TextBlock>
</a:PrintSpace></a:Page></a:Layout></a:alto>
"""
PAGE_WORD = (
    '<Word id="{id}"><Coords points="{l},10 {r},10 {r},40 {l},40"/>'
    '<TextEquiv conf="0.{c}"><Unicode>{text}</Unicode></TextEquiv><TextStyle bold="true"/></Word>'
)
PAGE_TEXT = f"<TextEquiv><Unicode>{each('{text}', ' ')}</Unicode></TextEquiv>"
PAGE = f"""<?xml version="1.0" encoding="UTF-8"?>
<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15">{KEPT}<Page>
 <TextRegion id="w0_2"><TextLine id="l">{each(PAGE_WORD)}{PAGE_TEXT}</TextLine>{PAGE_TEXT}</TextRegion>
</Page></PcGts>
"""
TSV = "level page_num block_num par_num line_num word_num left top width height conf text\n"
TSV += "4 1 1 1 1 0 100 10 300 30 -1 \n"
TSV = (TSV + each("5 1 1 1 1 {n} {l} 10 {w} 30 {c} {text}\n", "")).replace(" ", "\t")
DOCUMENTS = {"hocr": HOCR, "alto": ALTO, "page": PAGE, "tsv": TSV}


def repaired(document, *arguments):
    return wordseg("segment", *arguments, stdin=document).out


def test_hocr():
    words = ElementTree.fromstring(repaired(HOCR)).findall(".//span[@class='ocrx_word']")
    assert [(w.get("id"), w.findtext("em"), w.get("title")) for w in words] == [
        (name, text, f"bbox {a} 10 {b} 40; x_wconf {c}") for name, (text, a, b, c) in zip(IDS, EXPECTED)
    ]


def test_alto():
    line = ElementTree.fromstring(repaired(ALTO)).find(".//{*}TextLine")
    assert [child.tag.partition("}")[2] for child in line] == ["String", "SP"] * 3 + ["String"]
    assert [
        (s.get("ID"), s.get("CONTENT"), s.get("HPOS"), s.get("WIDTH"), float(s.get("WC"))) for s in line[::2]
    ] == [(name, text, str(a), str(b - a), c / 100) for name, (text, a, b, c) in zip(IDS, EXPECTED)]


def test_page():
    region = ElementTree.fromstring(repaired(PAGE)).find(".//{*}TextRegion")
    words = region.findall(".//{*}Word")
    assert [
        (w.get("id"), w.findtext(".//{*}Unicode"), w[0].get("points"), w[2].get("bold")) for w in words
    ] == [
        (name, text, f"{a},10 {b},10 {b},40 {a},40", "true") for name, (text, a, b, _) in zip(IDS, EXPECTED)
    ]
    assert [e.findtext("{*}TextEquiv/{*}Unicode") for e in (region, region[0])] == ["گھر سے کرتے ہیں"] * 2


def test_tsv():
    lines = repaired(TSV).splitlines()
    assert lines[:2] == TSV.splitlines()[:2]
    assert [line.split("\t")[5:] for line in lines[2:]] == [
        [str(n), str(a), "10", str(b - a), "30", str(c), text]
        for n, (text, a, b, c) in enumerate(EXPECTED, 1)
    ]


def test_tsv_that_a_spreadsheet_saved():
    saved = TSV.replace("\n5\t", "\n\t\n5.0\t").replace("\n", "\tnote\n", 1).replace("level", "Level")
    assert repaired(saved, "--format", "text") == "گھر سے کرتے ہیں\n"


@pytest.mark.parametrize("document", DOCUMENTS.values(), ids=DOCUMENTS)
def test_a_correct_document_is_kept_whole_and_gives_its_text(document):
    once = repaired(document)
    assert repaired(once) == once
    assert (KEPT in once) == (KEPT in document)
    assert repaired(document, "--format", "text") == "گھر سے کرتے ہیں\n"


def test_a_document_is_declared_as_the_utf8_that_it_becomes():
    assert repaired(ALTO.replace("UTF-8", "UTF-16").encode("utf-16")) == repaired(ALTO)


def test_glyphs_follow_their_letters():
    glyphs = "".join(f'<a:Glyph CONTENT="{letter}"/>' for letter in "گھرسے")
    document = ALTO.replace('CONTENT="گھرسے"/>', f'CONTENT="گھرسے">{glyphs}</a:String>')
    strings = ElementTree.fromstring(repaired(document)).findall(".//{*}String")
    assert ["".join(glyph.get("CONTENT") for glyph in string) for string in strings[:2]] == ["گھر", "سے"]


def test_lines_with_no_word_elements_are_repaired():
    assert repaired(re.sub("<Word.*</Word>", "", PAGE)).count("گھر سے کرتے ہیں") == 2
    assert ">گھر سے &lt;<" in repaired("<div class='ocr_page'><span class='ocr_line'>گھرسے &lt;</span></div>")


@pytest.mark.parametrize("kind", ["hocr", "alto", "page"])
def test_entities_are_refused_and_never_read(tmp_path, kind):
    (tmp_path / "secret").write_text("classified")
    body = DOCUMENTS[kind].partition("\n")[2].replace("ہیں", "&e;")
    done = wordseg(
        "segment", stdin=f'<!DOCTYPE x [<!ENTITY e SYSTEM "{tmp_path}/secret">]>\n{body}', fails=True
    )
    assert "line 1: entities" in done.err
    assert "classified" not in done.out


@pytest.mark.parametrize(
    ("document", "problem"),
    [
        (ALTO[:-40], "not well-formed"),
        (HOCR[:-40], "stops in the middle"),
        (ALTO.replace('HPOS="300"', 'HPOS="x"'), "line 3: 'x' is not a number"),
        (TSV.replace("\t300\t10", "\tx\t10"), "line 3"),
        (PAGE.replace("<Page>", "<Page>" + "<x>" * 300), "nested"),
    ],
    ids=range(5),
)
def test_a_faulty_document_is_refused(document, problem):
    assert problem in wordseg("segment", stdin=document, fails=True).err
