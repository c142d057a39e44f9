"""Makes training pairs for Tesseract's channel, by rendering degraded text and recognising it.

    python -m lm_build.channel.rendering CORPUS PAIRS.tsv FONT...

It needs Pillow with Raqm, and `tesseract` with its Urdu data. A font that is named twice is used twice
as often.
"""

import os
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat

from PIL import Image, ImageDraw, ImageFilter, ImageFont

from lm_build.corpus.sentences import corpus_paragraphs
from lm_build.workspace import cores, workspace
from wordseg_lm.formats.part import ReadOptions
from wordseg_lm.script.letters import ALPHABET

PASSAGES = 3000
_WORDS_PER_LINE, _LINES_PER_PASSAGE = 9, 4
_BATCH = 50  # passages for each run of Tesseract, which is slow to start
_FONT_SIZE, _MARGIN = 56, 60  # pixels, before scaling
_PRINTABLE_RUN = re.compile(f"[{ALPHABET} ،۔]+")  # not every font has anything else


def passages(corpus: str) -> list[list[str]]:
    """Sample passages of plain Urdu words from all over the corpus."""
    size = _WORDS_PER_LINE * _LINES_PER_PASSAGE
    with workspace() as work:
        runs = (
            run.split()[1:-1]
            for text in corpus_paragraphs([corpus], work, ReadOptions())
            for run in _PRINTABLE_RUN.findall(text)
        )
        long_runs = [words[:size] for words in runs if len(words) >= size]
    return random.Random(0).sample(long_runs, min(PASSAGES, len(long_runs)))


def printed(words: Sequence[str], font: ImageFont.FreeTypeFont, chance: random.Random) -> Image.Image:
    """Render a passage like a scanned newspaper: with next to no gap between words, blurred and thickened."""
    gap, leading = (
        _FONT_SIZE * chance.choice((-0.04, 0.0, 0.0, 0.04, 0.1, 0.2)),
        _FONT_SIZE * chance.uniform(1.9, 2.4),
    )
    lines = [words[start : start + _WORDS_PER_LINE] for start in range(0, len(words), _WORDS_PER_LINE)]
    steps = {word: font.getlength(word) + gap for word in words}
    width = max(sum(steps[word] for word in line) for line in lines) + 2 * _MARGIN
    page = Image.new("L", (round(width), round(leading * len(lines)) + 2 * _MARGIN), 255)
    draw = ImageDraw.Draw(page)
    for number, line in enumerate(lines):
        right, baseline = width - _MARGIN, _MARGIN + leading * (number + 0.7)
        for word in line:
            draw.text((right, baseline), word, 0, font, "rs", direction="rtl", language="ur")
            right -= steps[word]
    threshold = chance.uniform(105, 175)
    page = page.filter(ImageFilter.GaussianBlur(chance.uniform(0.3, 1.4)))
    page = page.point(lambda grey: min(255, max(0, round(128 + 3 * (grey - threshold)))))
    scale = chance.uniform(0.4, 0.8)
    return page.resize((round(page.width * scale * chance.uniform(0.8, 1.15)), round(page.height * scale)))


def _read_back(texts: Sequence[list[str]], fonts: Sequence[str], seed: int) -> list[str]:
    """Render and recognise each passage. Return lines of its reading, a tab and its truth."""
    chance = random.Random(seed)
    pages = [printed(words, ImageFont.truetype(chance.choice(fonts), _FONT_SIZE), chance) for words in texts]
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "pages.tif")
        pages[0].save(path, save_all=True, append_images=pages[1:])
        command = ["tesseract", path, "-", "-l", "urd", "--psm", "6"]
        done = subprocess.run(
            command, capture_output=True, check=True, env={**os.environ, "OMP_THREAD_LIMIT": "1"}
        )
    readings = done.stdout.decode().split("\f")
    return [f"{' '.join(reading.split())}\t{' '.join(words)}\n" for reading, words in zip(readings, texts)]


def main(corpus: str, output: str, *fonts: str) -> None:
    texts = passages(corpus)
    with ProcessPoolExecutor(cores()) as pool, open(output, "w", encoding="utf-8") as file:
        starts = range(0, len(texts), _BATCH)
        for rows in pool.map(_read_back, (texts[at : at + _BATCH] for at in starts), repeat(fonts), starts):
            file.writelines(rows)
            file.flush()


if __name__ == "__main__":
    main(*sys.argv[1:])
