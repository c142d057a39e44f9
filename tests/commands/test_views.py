"""`--check`, `--diff`, the table and the revisions list exactly the changes that a repair makes."""

import io
import re
import zipfile
from collections import Counter
from contextlib import closing
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.commands.test_documents import DOCUMENTS
from tests.commands.test_formats import SAMPLES
from tests.conftest import CORPUS, wordseg
from wordseg_lm.decisions import Decisions, Rule
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.files.source import Source
from wordseg_lm.formats.kinds import KINDS
from wordseg_lm.formats.part import Request
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.review.blocked import blocked_rules
from wordseg_lm.review.changes import correction, part_changes
from wordseg_lm.review.summaries import summarise
from wordseg_lm.script.edits import edited
from wordseg_lm.script.letters import ends_in_joiner

SCHEMAS = "http://schemas.openxmlformats.org"
W = f"{{{SCHEMAS}/wordprocessingml/2006/main}}"
RULES = [("میں", "اندر"), ("ہے", "ہوتا ہے"), ("اور", "و"), ("نے اس", "نےاس")]
# What may hold a piece of a paragraph. Some of these keep a repair out.
HOLDERS = {
    "html": ["…", "<b>…</b>", "<a href='/'>…</a>", "<sic>…</sic>", "<sup>…</sup>", "…&#32;"],
    "markdown": ["…", "**…**", "[…](/a)", "*…*"],
    "docx": [
        "<w:r><w:t>…</w:t></w:r>",
        "<w:r><w:rPr><w:b/></w:rPr><w:t>…</w:t><w:t/></w:r>",
        '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>…</w:t></w:r>',
        "<w:hyperlink><w:r><w:t>…</w:t></w:r></w:hyperlink>",
        '<w:ins w:id="1" w:author="Sara"><w:r><w:t>…</w:t></w:r></w:ins>',
        "<w:sdt><w:sdtPr><w:dataBinding/></w:sdtPr><w:sdtContent><w:r><w:t>…</w:t></w:r></w:sdtContent></w:sdt>",
    ],
}


@pytest.fixture(scope="module")
def decoder():
    rules = Decisions.of(Rule(old, new, True, everywhere=True) for old, new in RULES)
    return Decoder(Model(None), Options(level="written", decisions=rules))


def word_file(body):
    kind = f"{SCHEMAS}/officeDocument/2006/relationships/officeDocument"
    link = f'Id="r1" Type="{kind}" Target="word/document.xml"'
    with zipfile.ZipFile(data := io.BytesIO(), "w") as package:
        package.writestr("_rels/.rels", f"<Relationships><Relationship {link}/></Relationships>")
        root = f'<w:document xmlns:w="{W[1:-1]}" xmlns:mc="{SCHEMAS}/markup-compatibility/2006">'
        package.writestr("word/document.xml", f"{root}<w:body>{body}</w:body></w:document>")
    return data.getvalue()


def workbook(text):
    (book := openpyxl.Workbook()).active.append([1, text, text])
    book.save(data := io.BytesIO())
    return data.getvalue()


@st.composite
def slips(draw):
    line = draw(st.sampled_from(CORPUS.read_text("utf-8").splitlines()))
    return line.replace(*draw(st.sampled_from([("ے ", "ے"), ("ر ", "ر"), ("ر", "ر "), ("ا ", "ا")])))


@st.composite
def paragraphs(draw, kind):
    """A line with slips, cut anywhere into pieces that lie in markup."""
    text = draw(slips())
    cuts = [0, *sorted(draw(st.sets(st.integers(1, len(text) - 1), max_size=5))), len(text)]
    pieces = (text[start:end] for start, end in zip(cuts, cuts[1:]))
    if draw(st.booleans()):
        pieces = (piece.encode("ascii", "xmlcharrefreplace").decode() for piece in pieces)
    return "".join(draw(st.sampled_from(HOLDERS[kind])).replace("…", piece) for piece in pieces)


files = st.one_of(
    st.builds(
        lambda kind, text: (kind, SAMPLES[kind].replace("…", text).encode()),
        st.sampled_from(sorted(SAMPLES)),
        slips(),
    ),
    slips().map(lambda text: ("text", f"{text}\r\n{text}".encode())),
    slips().map(lambda text: ("xlsx", workbook(text))),
    paragraphs("html").map(lambda body: ("html", f"<p>{body}</p>".encode())),
    paragraphs("markdown").map(lambda body: ("markdown", body.encode())),
    paragraphs("docx").map(lambda body: ("docx", word_file(f"<w:p>{body}</w:p>"))),
    st.sampled_from(
        [("tesseract-tsv" if kind == "tsv" else kind, text.encode()) for kind, text in DOCUMENTS.items()]
    ),
)


def repaired(decoder, name, data, tracks_changes=False):
    """Return each part with its repairs, and the repaired file."""
    kind, output = KINDS[name], io.BytesIO()
    with closing(Source("sample", iter([data]))) as source:
        parts = list(kind.read(source, Request(tracks_changes=tracks_changes)))
        repairs = [[decoder.repair(text, with_confidences=True) for text in part.texts] for part in parts]
        rebuilt = [part.rebuilt(texts) for part, texts in zip(parts, repairs)]
        kind.write(rebuilt, output) if kind.is_binary else output.write("".join(rebuilt).encode())
    return list(zip(parts, repairs)), output.getvalue()


def patched(source, hunks):
    lines = re.findall(r"[^\n]*\n|[^\n]+", source)
    for hunk in reversed(hunks):
        lines[hunk.old_start : hunk.old_start + len(hunk.old)] = hunk.new
    return "".join(lines)


def words(texts):
    return [text.replace("\ufffc", " ").split() for text in texts]


@settings(max_examples=250)
@given(files)
def test_every_view_lists_what_the_repair_does(decoder, file):
    name, data = file
    parts, output = repaired(decoder, name, data)
    listed_texts, diffed = [], ""
    for part, repairs in parts:
        changes = list(part_changes(part, repairs))
        for index, text in enumerate(part.texts):
            listed_texts.append(edited(text, [(c.start, c.end, c.new) for at, c in changes if at == index]))
        table, check, diff = (
            summarise(view, KINDS[name], part, repairs) for view in ("changes", "check", "diff")
        )
        assert {row[:2]: row[2] for row in table.rows} == Counter((c.old, c.new) for _, c in changes)
        assert check.total == len(changes) and all(c.old != c.new for _, c in changes)
        diffed += patched(part.source, diff.hunks)
    written = [part for part, _ in repaired(decoder, name, output)[0]]
    assert words(listed_texts) == words(text for part in written for text in part.texts)
    source = "".join(part.source for part in written)
    assert words([diffed]) == words([source]) if KINDS[name].is_binary else diffed == source


@pytest.mark.parametrize(
    ("kind", "text", "is_blocked"),
    [
        ("html", "<p>یہ ان&nbsp;کی کتاب ہے</p>", True),
        ("html", "<p>یہ انکی اور <a href='x'>ان</a> کی کتاب ہے</p>", True),
        ("markdown", "یہ *ان* کی کتاب ہے", True),
        ("html", "<p>یہ <b>ان</b> کی کتاب ہے</p>", False),
        ("html", "<p>یہ ان کی کتاب ہے جو کام کر&#32;تے ہیں</p>", False),
    ],
)
def test_a_rule_that_markup_blocks_is_found(kind, text, is_blocked):
    decisions = Decisions.of([rule := Rule("ان کی", "انکی", True, True)])
    decoder = Decoder(Model(), Options(level="written", decisions=decisions))
    [(part, repairs)], output = repaired(decoder, kind, text.encode())
    assert blocked_rules(part, repairs, decisions) == [rule] * is_blocked
    assert (output.decode() == text) == is_blocked


def revised_texts(data):
    """Return each text of a document, after the kinds and authors of the revisions round it."""

    def walk(element, revisions):
        if element.tag in (W + "ins", W + "del"):
            revisions += ((element.tag.removeprefix(W), element.get(W + "author").split()[0]),)
        if element.tag in (W + "t", W + "delText") and element.text:
            yield revisions, element.text
        for child in element:
            yield from walk(child, revisions)

    return list(walk(ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml")), ()))


def text_without(data, *revisions):
    return "".join(text for own, text in revised_texts(data) if set(own).isdisjoint(revisions))


@given(paragraphs("docx"))
def test_revisions_lead_back_to_the_original_and_on_to_the_repair(decoder, body):
    original = word_file(f"<w:p>{body}</w:p>")
    (_, plain), (_, tracked) = (repaired(decoder, "docx", original, tracks) for tracks in (False, True))
    assert text_without(tracked, ("ins", "wordseg-lm")) == text_without(original)
    assert text_without(tracked, ("del", "wordseg-lm")) == text_without(plain)
    texts = revised_texts(tracked)
    for (first, old), (second, new) in zip(texts, texts[1:]):
        if first[-1:] == (("del", "wordseg-lm"),) and second == (("ins", "wordseg-lm"),):
            assert not (ends_in_joiner(old) and old[-1] != "\u200c" and new[0].isalpha())


@pytest.mark.parametrize(
    ("runs", "revisions"),
    [
        (["وہ گھر", "سے آیا"], [("ins", " ")]),
        (["لوگ کام کر", " ", "تے ہیں"], [("del", " ")]),
        (["وہ گھر میں تھا"], [("del", "میں "), ("ins", "اندر ")]),
        (["وہ گھر م", "یں"], [("del", " م"), ("del", "یں"), ("ins", " ا"), ("ins", "ندر")]),
    ],
)
def test_a_revision_is_a_space_or_whole_words(decoder, runs, revisions):
    body = "".join(f"<w:r><w:t>{text}</w:t></w:r>" for text in runs)
    texts = revised_texts(repaired(decoder, "docx", word_file(f"<w:p>{body}</w:p>"), True)[1])
    revised = [(own[-1][0], text) for own, text in texts if own]
    for kind in ("del", "ins"):
        assert "".join(t for k, t in revised if k == kind) == "".join(t for k, t in revisions if k == kind)
    assert revised == sorted(revised, key=lambda revision: revision[0])


def test_a_text_box_is_listed_once_and_repaired_in_both_copies(decoder):
    box = "<w:txbxContent><w:p><w:r><w:t>وہ گھرسے آیا</w:t></w:r></w:p></w:txbxContent>"
    choices = f"<mc:Choice><w:drawing>{box}</w:drawing></mc:Choice>"
    choices += f"<mc:Fallback><w:pict>{box}</w:pict></mc:Fallback>"
    body = f"<w:p><w:r><mc:AlternateContent>{choices}</mc:AlternateContent></w:r></w:p>" * 900
    parts, output = repaired(decoder, "docx", word_file(body))
    assert len(parts) > 2 and sum(len(list(part_changes(*part))) for part in parts) == 900
    assert text_without(output) == "وہ گھر سے آیا" * 1800


def test_a_rule_changes_letters_that_are_written_as_character_references(decoder):
    sheet = openpyxl.load_workbook(
        io.BytesIO(repaired(decoder, "xlsx", workbook("وہ گھر میں تھا"))[1])
    ).active
    assert sheet["B1"].value == "وہ گھر اندر تھا"


def test_the_table_lists_normalising_as_check_does():
    assert "\nكا\tکا\t1\t" in wordseg("segment", "--normalize", "--format", "changes", stdin="اس كا گھر").out


def test_a_diff_has_the_byte_order_mark_of_its_file():
    diff = wordseg("segment", "--diff", stdin="\ufeffوہ گھرسے آیا\n" + "وہ گھرسے آیا\n", status=1).out
    assert "\n-\ufeffوہ گھرسے آیا\n-وہ گھرسے آیا\n+\ufeffوہ گھر سے آیا\n" in diff


@pytest.mark.parametrize(
    ("new", "edits"), [("گھر سے", [(6, 6, " ")]), ("باہر سے", [(3, 8, "باہر سے")]), ("گھرسے", [])]
)
def test_a_correction_is_made_with_the_least_edits(new, edits):
    assert correction("وہ گھرسے آیا", 3, 8, new) == edits
