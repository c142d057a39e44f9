"""What real engines and editors write in hOCR, ALTO and PAGE."""

import re
from xml.etree import ElementTree

import pytest

from tests.conftest import wordseg


def repaired(document, *arguments):
    return wordseg("segment", *arguments, stdin=document).out


def reading(text):
    return f"<TextEquiv><Unicode>{text}</Unicode></TextEquiv>"


def page_line(text, words=(), custom=""):
    items = (
        f'<Word id="w{n}" custom="readingOrder {{index:{n};}}">'
        f'<Coords points="{90 - 10 * n},0 {99 - 10 * n},9"/>{reading(word)}</Word>'
        for n, word in enumerate(words)
    )
    return f'<TextLine id="l" custom="{custom}">{"".join(items)}{reading(text)}</TextLine>'


def page(body, before=""):
    return f'<PcGts><Page>{before}<TextRegion id="r">{body}</TextRegion></Page></PcGts>'


def alto(*lines):
    return f"<alto><TextBlock>{''.join(f'<TextLine>{line}</TextLine>' for line in lines)}</TextBlock></alto>"


def string(text, more=""):
    return f'<String CONTENT="{text}" HPOS="0" VPOS="0" WIDTH="100" HEIGHT="9" {more}/>'


def hocr(body, line="span class='ocr_line'"):
    return f"<div class='ocr_page'><{line}>{body}</{line.split()[0]}></div>"


def span(text, kind="ocrx_word", title="bbox 0 0 50 9"):
    return f"<span class='{kind}' title='{title}'>{text}</span>"


@pytest.mark.parametrize(
    "document",
    [
        page(page_line("ہم شہر گئے", ["ہم", " ", "شہر", " ", "گئے"])),
        page(page_line("ہم شہر گئے۔", ["ہم", "شہر", "گئے", "۔"]) + reading("ہم شہر گئے۔")),
        alto(f"{string('ہم')}<SP/>{string('گئے')}{string('۔')}"),
        hocr(f"{span('ہم')} {span('گئے')}{span('۔')}"),
    ],
    ids=range(4),
)
def test_spaces_and_punctuation_as_words_need_no_repair(document):
    assert repaired(document) == document


def test_a_space_word_goes_with_a_merge_and_references_follow():
    link = '<Relations><Relation><SourceRegionRef regionRef="w2"/></Relation></Relations>'
    root = ElementTree.fromstring(
        repaired(page(page_line("پاکس تان سےآیا", ["پاکس", " ", "تان", " ", "سےآیا"]), link))
    )
    words = root.findall(".//Word")
    assert [word.findtext(".//Unicode") for word in words] == ["پاکستان", " ", "سے", "آیا"]
    assert [word.get("custom") for word in words] == [f"readingOrder {{index:{n};}}" for n in range(4)]
    assert root.find(".//SourceRegionRef").get("regionRef") == "w0"
    assert root.findtext(".//TextLine/TextEquiv/Unicode") == "پاکستان سے آیا"
    merged = repaired(hocr("".join(map(span, ["پاکس", " ", "تان", " ", "آیا"]))))
    assert re.findall("'>([^<]+)<", merged) == ["پاکستان", " ", "آیا"]


def test_a_tag_still_covers_its_text():
    line = ElementTree.fromstring(
        repaired(page(page_line("ہم گھرسےکراچی گئے", custom="place {offset:8; length:5;}")))
    ).find(".//TextLine")
    start, length = map(int, re.findall(r"\d+", line.get("custom")))
    assert line.findtext(".//Unicode")[start : start + length] == "کراچی" != line.findtext(".//Unicode")[8:13]


def test_text_comes_once_and_in_reading_order():
    order = '<ReadingOrder><OrderedGroup><RegionRefIndexed index="1" regionRef="a"/>'
    order += '<RegionRefIndexed index="0" regionRef="r"/></OrderedGroup></ReadingOrder>'
    nested = (
        f'<TextRegion id="n">{page_line("گھرسےآیا")}{reading("گھرسےآیا")}</TextRegion>{reading("گھرسےآیا")}'
    )
    document = page(nested, f'{order}<TextRegion id="a">{page_line("پھر سو گیا")}</TextRegion>')
    assert repaired(document, "--format", "text") == "گھر سے آیا\nپھر سو گیا\n"
    assert repaired(document) == document.replace("گھرسےآیا", "گھر سے آیا")


def test_any_float_is_a_confidence():
    assert repaired(alto(string("گھرسے", 'WC="7.5E-001"'))).count('WC="0.75"') == 2


def test_a_hyphenated_word_is_repaired_whole():
    first, second = (f'SUBS_TYPE="HypPart{n}" SUBS_CONTENT="گھرسےاسکولکو"' for n in (1, 2))
    document = alto(string("گھرسےاس", first) + "<HYP/>", string("کولکو", second))
    strings = ElementTree.fromstring(repaired(document)).iter("String")
    assert [(s.get("CONTENT"), s.get("SUBS_TYPE"), s.get("SUBS_CONTENT")) for s in strings] == [
        ("گھر", None, None),
        ("سے", None, None),
        ("اس", "HypPart1", "اسکول"),
        ("کول", "HypPart2", "اسکول"),
        ("کو", None, None),
    ]


def test_a_string_that_is_a_whole_line_stays_one():
    assert repaired(alto(string("ہم کل گھرسےآئے"))) == alto(string("ہم کل گھر سے آئے"))


def test_latin_words_get_their_boxes_from_left_to_right():
    strings = ElementTree.fromstring(repaired(alto(string("AB CD نےکہا")))).iter("String")
    assert [(s.get("CONTENT"), s.get("HPOS")) for s in strings] == [
        ("AB", "55"),
        ("CD", "82"),
        ("نے", "27"),
        ("کہا", "0"),
    ]


@pytest.mark.parametrize(
    "document",
    [
        hocr(span("گھرسے", "ocr_word")),
        hocr(span("گھرسے", "ocr_cinfo", "x_bboxes 0 0 9 9")),
        hocr("گھرسے", "p class='ocr_par'"),
        hocr("گھرسے" + span("", "ocr_cinfo")),
        hocr(span("گھرسے", title="bbox 0 0 50 9, x_confs 1 1")),
        hocr(span("<span class='alternatives'><ins>گھرسے</ins><del>کھرسے</del></span>")),
    ],
    ids=range(6),
)
def test_each_dialect_of_hocr_is_repaired(document):
    output = repaired(document)
    assert "".join(ElementTree.fromstring(output).itertext()) == "گھر سے"
    assert "alternatives" not in output


def test_a_space_inside_a_span_is_kept():
    output = repaired(hocr(span("گھرسے ") + span("آیا")))
    assert "".join(ElementTree.fromstring(output).itertext()) == "گھر سے آیا"
