"""One self-contained HTML page that shows each change."""

import html
import re
from collections.abc import Iterator

from wordseg_lm.decoding.confidence import DOUBTFUL
from wordseg_lm.decoding.review import Review
from wordseg_lm.options import Options
from wordseg_lm.script.letters import ZWNJ

# A mark is an empty box between letters. A removed space has no box of its own, or it would part the
# letters that it has just joined.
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
p {{ margin: 0; min-height: 1em; white-space: pre-wrap; overflow-wrap: anywhere }}
.added, .zwnj, .removed {{ position: relative; cursor: help }}
.added {{ white-space: pre-wrap; word-spacing: .25em }}
.added::after, .zwnj::after, .removed::after {{ position: absolute; top: 50%; left: 50%;
  transform: translate(-50%, -45%); content: ""; height: 1.2em }}
.added::after {{ width: .28em; border-radius: .14em; background: #0a7d3899 }}
.zwnj::after {{ border-left: .12em dotted #1558d6 }}
.removed::after {{ width: .5em; height: .3em; margin-top: .8em; border: solid #c5221f;
  border-width: 0 .09em .09em; border-radius: 0 0 .3em .3em }}
.doubtful::before {{ position: absolute; top: 50%; left: 50%; z-index: -1; transform: translate(-50%, -45%);
  content: ""; width: 1.5em; height: 1.9em; border-radius: .4em; background: #ffe27a }}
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
<div><span class="doubtful"></span>doubtful (below {DOUBTFUL:.0%})</div>
</header>
<main>
"""
FOOT = "</main>\n</body>\n</html>\n"
_CONTROL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f]")


def _escaped(text: str) -> str:
    """Browsers drop or hide control characters, so their pictures are shown."""
    return _CONTROL.sub(lambda found: chr(0x2400 + ord(found[0])), html.escape(text))


def marked(review: Review, options: Options) -> Iterator[str]:
    row = review.passage.row
    for gap, new, confidence, text in zip(row.gaps, review.separators, review.confidences, (*row.texts, "")):
        # Ligature input has a space at every gap, so there the news is which ones are word breaks.
        old = "" if options.kind == "ligatures" and gap.labelled else gap.separator
        if new == old and not (gap.separator != new and confidence < DOUBTFUL):
            yield _escaped(new)
        else:
            kind, what = ("zwnj", "ZWNJ") if new == ZWNJ else ("added", "space added")
            kind, what = (
                (kind, what) if new else ("removed", "ZWNJ removed" if old == ZWNJ else "space removed")
            )
            doubt = " doubtful" if confidence < DOUBTFUL else ""
            yield f'<span class="{kind}{doubt}" title="{what}: {confidence:.0%}">{new}</span>'
        yield _escaped(options.spelt(text))
