"""The page in a real browser, through to the downloaded file."""

import json
import re
import zipfile
from pathlib import Path

import docx
import pytest
from playwright.sync_api import expect

from tests.conftest import tool, wordseg
from tests.server.running import REPAIRED, TYPED, chromium, serving
from tests.server.test_files import TABLES, word_document

expect.set_options(timeout=60_000)

TWICE = f"{TYPED}\n{TYPED}"  # four changes, of two kinds
ONLY_CUT, ONLY_JOINED = TYPED.replace("میرےپاس", "میرے پاس"), TYPED.replace("معلو م", "معلوم")
MIXED = "یہ کام کل ہوگا۔\nوہ کام پرسوں ہوگا۔\nباقی کام بعد میں ہو گا۔"


class Editor:
    """What a user does on the page, by the names that they see."""

    def __init__(self, page):
        self.page = page

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=isinstance(name, str)).click()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def open_panel(self, name):
        if not self.page.locator("details[open]", has_text=name).count():
            self.page.locator("summary", has_text=name).click()

    def paste(self, text):
        self.page.get_by_label("Paste your text").fill(text)
        self.click("Check the text")
        expect(self.page.locator("#text")).to_be_visible()

    def drop(self, name, content):
        expect(self.page.locator("main")).to_be_visible()
        transfer = self.page.evaluate_handle(
            """([name, bytes]) => {
                const transfer = new DataTransfer();
                transfer.items.add(new File([new Uint8Array(bytes)], name));
                return transfer;
            }""",
            [name, list(content)],
        )
        self.page.dispatch_event("body", "drop", {"dataTransfer": transfer})

    def expect_left(self, text):
        expect(self.page.locator("#left")).to_contain_text(text)

    def download(self, button="Download"):
        with self.page.expect_download() as waiting:
            self.click(button)
        self.name = waiting.value.suggested_filename
        return Path(waiting.value.path())

    def result(self):
        return self.download().read_text("utf-8-sig")

    def leave_unanswered(self, outcome):
        self.page.get_by_label("Changes left unanswered").select_option(label=outcome)


@pytest.fixture(scope="module")
def browser():
    with chromium(tool("chromium")) as running:
        yield running


@pytest.fixture
def editor(browser, server):
    """A new profile at the page. No script may fail, and nothing may be asked of another host."""
    with browser.new_context(locale="en-GB", permissions=["clipboard-read", "clipboard-write"]) as context:
        page, faults = context.new_page(), []
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda message: "Failed to load" in message.text or faults.append(message.text))
        page.on("request", lambda request: "//127.0.0.1:" in request.url or faults.append(request.url))
        page.goto(server.url)
        yield Editor(page)
        assert faults == []


def test_each_space_is_marked_in_text_that_runs_right_to_left(editor):
    editor.paste(TYPED)
    text = editor.page.locator("#text")
    expect(text).to_have_css("direction", "rtl")
    expect(text).to_have_css("font-family", re.compile("Noto Nastaliq Urdu"))
    for kind in ("added", "removed"):
        assert text.locator(f".gap.{kind}").bounding_box()["width"] > 5
    expect(text.get_by_role("button").first).to_have_accessible_name(
        re.compile("میرےپاس.*becomes.*Space added")
    )


def test_single_answers_by_mouse_and_keyboard_with_undo(editor):
    editor.paste(TWICE)
    editor.expect_left("4 of 4 left")
    editor.click("Reject")
    editor.press("a")
    editor.expect_left("2 of 4 left")
    assert editor.result() == f"{ONLY_JOINED}\n{REPAIRED}"
    editor.leave_unanswered("will not be made")
    assert editor.result() == f"{ONLY_JOINED}\n{TYPED}"
    editor.page.locator("mark").last.click()
    editor.press("a", "z", "Control+z", "z", "Shift+z")
    editor.expect_left("3 of 4 left")
    editor.press("j", "j", "a")
    editor.click("Copy")
    expect(editor.page.locator("#notes")).to_contain_text("Copied")
    assert editor.page.evaluate("navigator.clipboard.readText()") == f"{TYPED}\n{ONLY_CUT}"


def test_keys_work_on_an_urdu_keyboard(editor):
    editor.paste(TYPED)
    editor.page.dispatch_event("body", "keydown", {"key": "ر", "code": "KeyR"})
    assert editor.result() == ONLY_JOINED


def test_all_like_it_and_a_correction(editor):
    editor.paste(TWICE)
    editor.click("Reject all like it (2)")
    editor.press("Shift+E")
    field = editor.page.get_by_label("Write it as it should be")
    field.fill("<پتا>")
    assert "cannot add" in field.evaluate("field => field.validationMessage")
    field.fill("پتا")
    editor.press("Enter")
    editor.expect_left("All 4 answered")
    assert editor.result() == TWICE.replace("معلو م", "پتا")
    editor.click("Undo")
    editor.expect_left("2 of 4 left")
    assert editor.result() == f"{ONLY_JOINED}\n{ONLY_JOINED}"


def test_words_that_the_model_left_alone_can_be_corrected(editor):
    editor.paste(f"😀 {TYPED}")
    expect(editor.page.locator("mark")).to_have_count(2)
    editor.page.evaluate(
        "() => { const text = document.querySelector('#text p').firstChild;"
        " getSelection().setBaseAndExtent(text, 7, text, 8); }"
    )
    editor.click("Correct selected words…")
    expect(field := editor.page.get_by_label("Write it as it should be")).to_have_value("کتاب")
    field.fill("کاپی")
    editor.click("Apply")
    editor.page.reload()
    editor.expect_left("2 of 3 left")
    assert editor.result() == f"😀 {REPAIRED}".replace("کتاب", "کاپی")


def test_going_through_only_the_unsure(editor):
    def with_last_unsure(route):
        review = route.fetch().json()
        for change in review["changes"]:
            change["confidence"] = 0.5 if change is review["changes"][-1] else 1
        route.fulfill(body=json.dumps(review))

    editor.page.route("**/page/review", with_last_unsure)
    editor.paste(TWICE)
    editor.expect_left("4 of 4 left, 1 unsure")
    editor.press("u", "j")
    expect(editor.page.locator("mark").last).to_have_attribute("aria-current", "true")
    expect(editor.page.locator("mark").last).to_have_attribute("data-state", "unsure")
    editor.leave_unanswered("will be made only if sure")
    assert editor.result() == f"{REPAIRED}\n{ONLY_CUT}"


def test_one_click_makes_either_spelling_the_rule(editor):
    editor.paste(MIXED)
    solid, spaced = (editor.page.locator("#spellings button").nth(index) for index in (0, 1))
    expect(solid).to_have_text("ہوگا2")
    expect(spaced).to_have_text("ہو گا1")
    spaced.click()
    expect(spaced).to_have_attribute("aria-pressed", "true")
    assert editor.result() == MIXED.replace("ہوگا", "ہو گا")
    solid.click()
    assert editor.result() == MIXED.replace("ہو گا", "ہوگا")


@pytest.mark.parametrize("button", ["Save decisions", "Save for Excel"])
def test_saved_decisions_give_the_same_result_in_the_command_and_in_the_next_chapter(
    editor, tmp_path, button
):
    chapter = f"{TYPED}\n{MIXED}"
    editor.paste(chapter)
    editor.press("r")
    editor.page.locator("#spellings button").first.click()
    expected = f"{ONLY_JOINED}\n{MIXED.replace('ہو گا', 'ہوگا')}"
    assert editor.result() == expected
    editor.open_panel("Rules and decisions")
    saved = editor.download(button)
    (table := tmp_path / editor.name).write_bytes(saved.read_bytes())
    assert wordseg("segment", "--level", "written", "--decisions", table, stdin=chapter).out == expected
    editor.click("Remove all rules")
    editor.click("Another text")
    editor.paste(f"باب\n{chapter}")
    with editor.page.expect_file_chooser() as waiting:
        editor.click("Load decisions…")
    waiting.value.set_files(table)
    expect(editor.page.locator("#notes")).to_contain_text("Decisions loaded: 2")
    assert editor.result() == f"باب\n{expected}"


def test_an_answer_to_one_occurrence_of_several_is_not_saved_as_a_rule(editor):
    editor.paste(TWICE)
    editor.press("r")
    editor.open_panel("Rules and decisions")
    assert len(editor.download("Save decisions").read_text("utf-8").splitlines()) == 1
    expect(editor.page.locator("#notes")).to_contain_text("one occurrence only: 1")


def test_a_reload_or_a_restart_loses_no_answers(editor):
    with serving() as first:
        editor.page.goto(first.url)
        editor.paste(TWICE)
        editor.press("r")
        first.stop()
    editor.press("Shift+R")
    expect(editor.page.get_by_role("alert")).to_contain_text("Your answers are safe")
    with serving(port=first.port):
        assert editor.result() == f"{TYPED}\n{ONLY_CUT}"
        editor.page.reload()
        editor.expect_left("1 of 4 left")
        assert editor.result() == f"{TYPED}\n{ONLY_CUT}"


def test_a_text_can_be_taken_up_again_or_forgotten(editor):
    editor.drop("chapter.txt", TWICE.encode())
    editor.click("Reject")
    editor.click("Another text")
    editor.click("chapter.txt")
    editor.expect_left("3 of 4 left")
    editor.click("Another text")
    editor.page.once("dialog", lambda dialog: dialog.accept())
    editor.click("Forget")
    expect(editor.page.locator("#recent")).to_be_hidden()
    editor.drop("chapter.txt", TWICE.encode())
    editor.expect_left("4 of 4 left")


def test_a_word_file_gets_only_the_chosen_changes_plainly_or_as_revisions(editor):
    editor.drop("باب 1.docx", word_document())
    editor.click("Reject")
    document = docx.Document(str(editor.download()))
    assert editor.name == "باب 1-repaired.docx"
    assert [(run.text, run.bold) for run in document.paragraphs[0].runs] == [
        (TYPED[:10], None),
        (ONLY_JOINED[10:], True),
    ]
    assert document.sections[0].header.paragraphs[0].text == REPAIRED
    body = zipfile.ZipFile(editor.download("Download as tracked changes")).read("word/document.xml").decode()
    assert body.count("<w:del ") == 1
    assert re.sub(r"<w:del .*?</w:del>|<[^>]*>", "", body).strip() == ONLY_JOINED


def test_choosing_the_column_of_a_table(editor):
    editor.drop("t.csv", TABLES["t.csv"])
    editor.expect_left("6 of 6 left")
    editor.page.get_by_role("checkbox", name="title").uncheck()
    editor.expect_left("4 of 4 left")
    assert editor.result() == f"id,title,body\n1,{TYPED},😀 {REPAIRED}\n2,,{REPAIRED}\n"


def test_the_kind_of_input_and_the_level_can_be_chosen(editor):
    editor.page.get_by_label("What kind of text is it?").select_option(label="Few spaces, or none")
    editor.paste("وہبہتخوشحالہے")
    editor.open_panel("Settings")
    expect(level := editor.page.get_by_label("Where should spaces go?")).to_have_value("word")
    level.select_option(label="Between all parts of words")
    assert (
        editor.result()
        == wordseg("segment", "--input", "unspaced", "--level", "morpheme", stdin="وہبہتخوشحالہے").out
    )


def test_a_users_text_and_file_name_stay_text(editor):
    markup = "<img src=x onerror=alert(1)>"
    editor.drop(f"{markup}.txt", f"{TYPED} {markup}".encode())
    expect(editor.page.locator("#file-name")).to_have_text(f"{markup}.txt")
    expect(editor.page.locator("#text")).to_contain_text(markup)
    editor.drop(f"{markup}.pdf", b"%PDF-1.7\n")
    expect(editor.page.get_by_role("alert")).to_contain_text(f"{markup}.pdf: this is a PDF")
    expect(editor.page.locator("img")).to_have_count(1)  # the page's own icon


def test_a_far_change_in_a_long_text_is_brought_into_view(editor):
    editor.drop("book.txt", (f"{TYPED}\n" + f"{REPAIRED}۔ " * 1000 + TYPED).encode())
    editor.expect_left("4 of 4 left")
    editor.press("k")
    expect(editor.page.locator("mark[aria-current]")).to_be_in_viewport()
    expect(editor.page.locator("#about")).to_contain_text("4 of 4")


@pytest.mark.parametrize("language", ["en", "ur"])
def test_at_a_phones_width_it_fits_and_every_control_has_a_name(editor, language):
    page = editor.page
    page.set_viewport_size({"width": 320, "height": 640})
    if language == "ur":
        editor.click("اردو")
    expect(page.locator("html")).to_have_attribute("lang", language)

    def check():
        assert page.evaluate("document.documentElement.scrollWidth") <= 320
        controls = re.findall(
            r"- '?(?:button|checkbox|combobox|textbox|progressbar)\b(.*)",
            page.locator("body").aria_snapshot(),
        )
        assert controls and all(name.startswith(' "') for name in controls)

    expect(page.locator("#check")).to_have_text({"en": "Check the text", "ur": "متن جانچیں"}[language])
    check()
    page.locator("#example").click()
    expect(page.locator("mark[aria-current]")).to_be_in_viewport()
    expect(page.locator("#accept")).to_be_in_viewport()
    for summary in page.locator("summary:visible").all():
        summary.click()
        check()
    expect(page.locator("#announcement")).to_contain_text(
        {"en": "Space added", "ur": "فاصلہ ڈالا گیا"}[language]
    )


def test_a_long_paste_is_checked_at_once_and_obeys_the_earlier_rules(editor):
    editor.paste(TYPED)
    editor.press("Shift+R")
    editor.click("Another text")
    book = f"{TYPED}\n" + f"{REPAIRED}۔\n" * 2500
    editor.page.evaluate("text => navigator.clipboard.writeText(text)", book)
    editor.press("ControlOrMeta+v")
    editor.expect_left("1 of 2 left")
    assert editor.result() == book.replace(TYPED, ONLY_JOINED)
