"""One self-contained HTML page that shows each change."""

import html
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator

from wordseg_lm.decoding.confidence import DOUBTFUL
from wordseg_lm.script.letters import ZWNJ
from wordseg_lm.writing.tokens import Annotation

# A change of spacing is drawn as an empty box between letters. A removed space has no box of its own, or it
# would part the letters that it has just joined.
HEAD = f"""<!DOCTYPE html>
<html lang="ur" dir="rtl">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Word segmentation</title>
<style>
body {{ max-width: 60rem; margin: 0 auto; padding: 0 1.5rem 2rem; color: #1b1b1b; background: #fff }}
header {{ position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: .4rem 1.8rem;
  padding: .8rem 0; border-bottom: 1px solid #ccc; background: #fff; font: .9rem system-ui, sans-serif }}
main {{ padding-top: 1rem; font: 1.6rem/2.6 "Noto Nastaliq Urdu", "Jameel Noori Nastaleeq", "Awami Nastaliq",
  "Urdu Typesetting", "Nafees Nastaleeq", "Nafees Web Naskh", serif }}
p {{ position: relative; margin: 0; padding-right: 3.5rem; min-height: 2.6em; white-space: pre-wrap;
  overflow-wrap: anywhere }}
p::before {{ content: attr(data-line); position: absolute; right: 0; color: #767676;
  font: .8rem/4.2rem system-ui, sans-serif }}
body:has(#changed:checked) p:not(.changed) {{ display: none }}
del, ins {{ display: inline-block; cursor: help }}
del {{ margin-left: .3em; color: #c5221f; font-size: .7em; text-decoration-thickness: 1px;
  user-select: none }}
ins {{ color: #0a6b31; text-decoration: none }}
ins.doubtful {{ border-radius: .3em; background: #ffe27a; line-height: 1.9 }}
header del {{ margin: 0 .3em 0 0; font-size: 1em }}
.added, .zwnj, .removed {{ position: relative; cursor: help }}
.added {{ white-space: pre-wrap; word-spacing: .25em }}
.added::after, .zwnj::after, .removed::after {{ position: absolute; top: 50%; left: 50%;
  transform: translate(-50%, -45%); content: ""; height: 1.2em }}
.added::after {{ width: .28em; border-radius: .14em; background: #0a7d3899 }}
.zwnj::after {{ border-left: .12em dotted #1558d6 }}
.removed::after {{ width: .5em; height: .3em; margin-top: .8em; border: solid #c5221f;
  border-width: 0 .09em .09em; border-radius: 0 0 .3em .3em }}
span.doubtful::before {{ position: absolute; top: 50%; left: 50%; z-index: -1;
  transform: translate(-50%, -45%); content: ""; width: 1.5em; height: 1.9em;
  border-radius: .4em; background: #ffe27a }}
header .doubtful {{ position: relative }}
header span {{ margin-right: .9em }}
header .removed::after {{ margin-top: 0 }}
</style>
</head>
<body>
<header lang="en" dir="ltr">
<div><span class="added"></span>space added</div>
<div><span class="removed"></span>space removed</div>
<div><span class="zwnj"></span>ZWNJ</div>
<div><del>as read</del><ins>mended</ins></div>
<div><span class="doubtful"></span>doubtful (below {DOUBTFUL:.0%})</div>
<label><input type="checkbox" id="changed"> changed lines only</label>
</header>
<main>
"""
FOOT = "</main>\n</body>\n</html>\n"
_WORD = re.compile(r"[^\W\d_]\S*")  # an address counts once
_CONTROL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f]")


def _escaped(text: str) -> str:
    """Escape a text for HTML, with pictures for the control characters that browsers drop or hide."""
    return _CONTROL.sub(lambda control: chr(0x2400 + ord(control[0])), html.escape(text))


def _doubt(confidence: float) -> str:
    return " doubtful" * (confidence < DOUBTFUL)


def _gap(annotation: Annotation, index: int) -> str:
    gap, confidence = annotation.line.gaps[index], annotation.part.confidences().get(index, 1)
    new = annotation.separators.get(index, gap.separator)
    # Ligature input has a space at every gap, so there the news is which ones are word breaks.
    old = "" if annotation.part.route.kind.in_ligatures and gap.in_word else gap.separator
    if new == old and not (gap.separator != new and confidence < DOUBTFUL):
        return _escaped(new)
    kind, what = ("zwnj", "ZWNJ") if new == ZWNJ else ("added", "space added")
    kind, what = (kind, what) if new else ("removed", "ZWNJ removed" if old == ZWNJ else "space removed")
    return f'<span class="{kind}{_doubt(confidence)}" title="{what}: {confidence:.0%}">{new}</span>'


def _highlighted(annotation: Annotation) -> Iterator[str]:
    """Yield the HTML of each word and each gap."""
    line, stop = annotation.line, annotation.part.stop
    edges = {0, stop, *line.ends, *annotation.separators}
    words = annotation.replaced_words()
    for first, (last, _) in words.items():
        edges = edges.difference(range(first, last)) | {first, last}
    gaps = sorted(gap for gap in edges if gap <= stop)
    for first, last in zip(gaps, gaps[1:]):
        yield _gap(annotation, first)
        text = _escaped(annotation.text(first, last))
        if first in words and (old := _escaped(annotation.part.input_between(first, last))) != text:
            confidence = annotation.part.confidence_of(first, last)
            title = (
                'title="your rule"' if words[first][1] == "decision" else f'title="mended: {confidence:.0%}"'
            )
            yield f"<del {title}>{old}</del>"
            text = f'<ins class="mended{_doubt(confidence)}" {title}>{text}</ins>'
        yield text
    yield _gap(annotation, stop)


def _direction(line: str) -> str:
    """Return the direction of most words. A browser goes by the first, which may be BBC in an Urdu line."""
    kinds = Counter(unicodedata.bidirectional(word[0]) for word in _WORD.findall(line))
    return "rtl" if kinds["AL"] + kinds["R"] >= max(1, kinds["L"]) else "ltr"


def paragraph(line: str, number: int, annotations: Iterable[Annotation]) -> str:
    pieces, texts = list[str](), []
    for annotation in annotations:
        pieces += _highlighted(annotation)
        texts.append(annotation.part.written(annotation.separators))
    changed = ' class="changed"' * ("".join(texts) != line)
    return f'<p data-line="{number}" dir="{_direction(line)}"{changed}>{"".join(pieces)}</p>'
