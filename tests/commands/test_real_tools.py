"""End to end with Chromium, which draws the pages, and Tesseract, which reads one."""

import os
import re
import subprocess
from xml.etree import ElementTree

import pytest

from tests.conftest import BIN, CORPUS, MISREAD, ROOT, font_file, missing, tool, wordseg
from wordseg_lm.evaluation.words import Words, edit_distance

LINES = CORPUS.read_text("utf-8").splitlines()[:12]


def chromium(folder, page, *arguments):
    quiet = "gpu quic background-networking component-update sync".split()  # noqa: SIM905
    flags = [
        "--headless",
        "--no-first-run",
        *(f"--disable-{name}" for name in quiet),
        f"--user-data-dir={folder}/profile",
    ]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    (folder / "page.html").write_text(page, "utf-8")
    command = [
        tool("chromium", "chromium-browser", "google-chrome"),
        *flags,
        *arguments,
        (folder / "page.html").as_uri(),
    ]
    return subprocess.run(command, capture_output=True, check=True, timeout=300).stdout.decode()


def test_the_page_marks_changes_and_keeps_text_as_text(tmp_path):
    attack = "<script>document.write('ran' + 'it')</script><img src=x>"
    page = wordseg("segment", "--format", "html", stdin=f"دولت مند گھرسے کام کر تے ہیں\n{attack}\n").out
    assert not re.search(r"(src|href)=\"|url\(|@import", page)
    dom = chromium(tmp_path, page, "--dump-dom")
    main = ElementTree.fromstring(dom[dom.index("<main>") : dom.index("</main>") + len("</main>")])
    assert 'dir="rtl"' in dom
    assert [span.get("class").split()[0] for span in main.iter("span")] == ["zwnj", "added", "removed"]
    assert ["".join(line.itertext()) for line in main] == ["دولت\u200cمند گھر سے کام کرتے ہیں", attack]


def test_the_page_numbers_lines_turns_them_and_can_show_changed_ones_alone(tmp_path):
    text = "BBC نے خبر دی\nوہ گھرسےآیا\nThe word is گھر, (home).\n"
    page = wordseg("segment", "--format", "html", stdin=text).out
    probe = """<script>
    const seen = () => [...document.querySelectorAll("main p")].filter(p => p.offsetHeight).map(
      p => p.dataset.line + getComputedStyle(p).direction);
    const before = seen();
    document.querySelector("label").click();
    document.title = [before, seen()].join("|");
    </script>"""
    dom = chromium(tmp_path, re.sub("<meta http-equiv.*", "", page) + probe, "--dump-dom")
    assert "<title>1rtl,2rtl,3ltr|2rtl</title>" in dom


def test_a_doubtful_change_is_highlighted():
    page = wordseg("segment", "--format", "html", "--input", "unspaced", stdin="ہمنےبورسپاسترناککوپڑھا").out
    assert 'class="added doubtful"' in page.partition("<main>")[2]


def scan(folder, font):
    """A page of LINES, as scan.png."""
    if b"urd" not in subprocess.check_output([tool("tesseract"), "--list-langs"]).split():
        missing("needs Tesseract's Urdu data (tesseract-ocr-urd)")
    font_file(font)
    style = f"margin: 60px; font: 44px/2.4 '{font}'"
    page = f'<meta charset="utf-8"><body dir="rtl" style="{style}">{"<br>".join(LINES)}'
    chromium(folder, page, f"--screenshot={folder}/scan.png", "--window-size=1400,1600")
    return folder / "scan.png"


@pytest.fixture(scope="module")
def recognised(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ocr")
    arguments = [scan(folder, "Nafees Web Naskh"), folder / "out", "-l", "urd", "--psm", "6"]
    subprocess.run(["tesseract", *arguments, "txt", "hocr", "alto", "tsv"], check=True, capture_output=True)
    return folder / "out"


def errors(text):
    return edit_distance(Words(text).words, Words(" ".join(LINES)).words)


@pytest.mark.parametrize("suffix", [".hocr", ".xml", ".tsv"])
def test_tesseract_documents_get_better_and_stay_sound(recognised, suffix):
    plain = recognised.with_suffix(".txt").read_text("utf-8")
    output = wordseg("segment", recognised.with_suffix(suffix)).out
    if suffix == ".tsv":
        words = [row.split("\t")[11] for row in output.splitlines() if row.startswith("5")]
    else:
        elements = list(ElementTree.fromstring(output).iter())
        words = [
            e.get("CONTENT") or e.text for e in elements if e.get("CONTENT") or e.get("class") == "ocrx_word"
        ]
        ids = list(filter(None, (element.get("id") or element.get("ID") for element in elements)))
        assert len(ids) == len(set(ids)) > len(words)
    assert Words(" ".join(words)).letters == Words(plain).letters
    assert errors(" ".join(words)) < errors(plain) / 2


def test_the_manuals_recipe_mends_a_scan_of_nastaliq(tmp_path):
    scan(tmp_path, "Noto Nastaliq Urdu")
    recipe = re.search(r"(?s)```sh\n(tesseract .*?)```", (ROOT / "docs/ocr.md").read_text("utf-8"))[1]
    environment = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}", "OMP_THREAD_LIMIT": "1"}
    subprocess.run(["sh", "-ec", recipe], cwd=tmp_path, env=environment, check=True, capture_output=True)
    mended = (tmp_path / "mended.txt").read_text("utf-8")
    assert errors(mended) < 0.7 * errors(wordseg("segment", tmp_path / "scan.hocr", "--format", "text").out)
    words = [e for e in ElementTree.parse(tmp_path / "mended.hocr").iter() if e.get("class") == "ocrx_word"]
    assert Words(" ".join(word.text for word in words)).words == Words(mended).words
    assert all(re.match(r"bbox( \d+){4}", word.get("title")) for word in words)
    assert "<del " in (tmp_path / "review.html").read_text("utf-8")


def test_the_page_shows_a_mended_word_beside_the_old_one(tmp_path):
    dom = chromium(
        tmp_path, wordseg("segment", "--mend", "--format", "html", stdin=MISREAD).out, "--dump-dom"
    )
    assert re.search(r'<del title="mended: \d+%">وروازہ</del><ins [^>]*>دروازہ</ins>', dom)
