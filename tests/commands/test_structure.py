"""Generated documents of each format. An independent reader finds the same structure, and repaired text."""

import csv
import datetime
import decimal
import io
import json
import random

import docx
import html5lib
import pyarrow
import pytest
from lxml import etree
from markdown_it import MarkdownIt
from pyarrow import parquet

from tests.conftest import wordseg

PHRASES = ["وہ گھرسےآیا", "ہم کام کر تے ہیں", "بچےمیدان میں", "عام طو رپر", "یہ کتاب ہے", "plain text", "12"]
SLIP, REPAIRED = "گھرسےآیا", "گھر سے آیا"
DOCUMENTS = 25


def fill(chance, templates, count, between):
    chosen = chance.choices(templates, k=count)
    return between.join(template.format(*chance.choices(PHRASES, k=3)) for template in chosen)


def unspaced(value):
    """The same structure, without the spaces of its text."""
    if isinstance(value, dict):
        return [(key, unspaced(item)) for key, item in value.items()]
    if isinstance(value, (list, tuple)):
        return [unspaced(item) for item in value]
    return value.replace(" ", "") if isinstance(value, str) else value


def tree(root):
    """Attributes are held as bytes, so that `unspaced` leaves them as they are."""
    return [
        (str(node.tag), repr(dict(node.attrib)).encode(), len(node), node.text or "", node.tail or "")
        for node in root.iter()
    ]


def html(chance):
    templates = [
        "<p>{} <b>{}</b> {}",
        "<ul><li>{}<li>{}</ul>",
        '<table><tr><td>{}<td title="{}">{}</table>',
        '<p lang="en">{}<p translate="no">{}<p>{}',
        "<div>{}<br>{} &amp; {}</div>",
        "<!-- {} --><pre>{}</pre>",
    ]
    return f"<!DOCTYPE html><body><p>وہ {SLIP}</p>{fill(chance, templates, 6, chr(10))}".encode()


def markdown(chance):
    templates = [
        "# {}",
        "{} *{}* {}",
        "- {}\n- **{}**",
        '> [{}](page.html "{}") {}',
        "```\n{}\n```",
        "{} `{}` <b>{}</b>",
        "| {} | {} |\n| --- | --- |\n| {} | x |",
    ]
    return f"وہ {SLIP}\n\n{fill(chance, templates, 6, chr(10) * 2)}\n".encode()


def read_markdown(data):
    page = MarkdownIt().enable("table").render(data.decode())
    return tree(html5lib.parse(page))


def tei(chance):
    templates = ['<p n="{}">{} <hi>{}</hi></p>', "<l>{}<lb/>{}</l>", "<p>{} <note>{}</note> &lt; {}</p>"]
    return f"<TEI><text><p>وہ {SLIP}</p>{fill(chance, templates, 6, '')}</text></TEI>".encode()


def cells(chance):
    return [fill(chance, ["{}", '{}, "{}"', "{}\n{}", "{}\t\\ {}", ""], 1, "") for _ in range(5)] + [SLIP]


def table(chance):
    text = io.StringIO()
    quoting = chance.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
    csv.writer(text, quoting=quoting).writerows([("id", "text"), *enumerate(cells(chance))])
    return text.getvalue().encode()


def records(chance):
    value = [{"id": 1.5, "text": cell, "more": [None, {"text": 1}]} for cell in cells(chance)]
    return json.dumps(value, ensure_ascii=chance.random() < 0.5, indent=chance.choice([None, 2])).encode()


def columns(chance):
    others = {"day": datetime.date(9999, 12, 31), "price": decimal.Decimal("1.10"), "tags": ["a", None]}
    kind = chance.choice([pyarrow.string(), pyarrow.large_string()])
    values = {"text": pyarrow.array([*cells(chance), None], kind)}
    parquet.write_table(
        pyarrow.table(values | {name: [value] * 7 for name, value in others.items()}),
        data := io.BytesIO(),
        row_group_size=chance.randint(1, 7),
    )
    return data.getvalue()


def read_columns(data):
    found = parquet.read_table(io.BytesIO(data))
    return [str(found.schema), found.to_pylist()]


def word_document(chance):
    document = docx.Document()
    document.add_paragraph(f"وہ {SLIP}")
    cell = document.add_table(1, 1).cell(0, 0)
    for place in (document, cell, document.sections[0].header):
        text = fill(chance, ["{}"], 3, "۔ ")
        paragraph, middle = place.add_paragraph(), chance.randrange(1, len(text))
        paragraph.add_run(text[:middle]).bold = True
        paragraph.add_run(text[middle:])
    document.save(data := io.BytesIO())
    return data.getvalue()


def read_word_document(data):
    document = docx.Document(io.BytesIO(data))
    places = (document, document.tables[0].cell(0, 0), document.sections[0].header)
    return [[(run.bold, run.text) for run in block.runs] for place in places for block in place.paragraphs]


FORMATS = {
    "html": (html, lambda data: tree(html5lib.parse(data.decode()))),
    "md": (markdown, read_markdown),
    "xml": (tei, lambda data: tree(etree.fromstring(data))),
    "csv": (table, lambda data: list(csv.reader(io.StringIO(data.decode(), newline="")))),
    "json": (records, json.loads),
    "parquet": (columns, read_columns),
    "docx": (word_document, read_word_document),
}


@pytest.mark.parametrize("extension", FORMATS)
def test_only_the_spacing_of_text_changes(tmp_path, extension):
    (write, read), chance = FORMATS[extension], random.Random(extension)
    (tmp_path / "in").mkdir()
    documents = {f"{number}.{extension}": write(chance) for number in range(DOCUMENTS)}
    for name, data in documents.items():
        (tmp_path / "in" / name).write_bytes(data)
    field = ["--field", "text"] if extension in ("csv", "json", "parquet") else []
    wordseg("segment", tmp_path / "in", "--level", "written", *field, "-o", tmp_path / "out")
    for name, data in documents.items():
        repaired = read((tmp_path / "out" / name).read_bytes())
        assert unspaced(repaired) == unspaced(read(data)), name
        assert REPAIRED in repr(repaired), name


def test_no_space_is_added_where_tei_says_that_a_word_goes_on():
    document = '<TEI><p>وہ گھر<lb break="no"/>سے آیا اور انکا\n<pb break="no"/>ر {}</p></TEI>\n'
    done = wordseg("segment", "--as", "xml", stdin=document.format("کر نے لگا"))
    assert done.out == document.format("کرنے لگا")
