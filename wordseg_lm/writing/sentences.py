"""Split a repaired line into sentences."""

import re
from bisect import bisect
from collections.abc import Iterator

from wordseg_lm.script.function_words import AUXILIARIES
from wordseg_lm.script.letters import DIRECTION_CONTROLS, word_key
from wordseg_lm.script.punctuation import ends_initial
from wordseg_lm.writing.enclosures import BRACKETS, enclosure_edges

_CLOSERS = "\"'”“’‘»«)]}﴾"
_BLANK = " \t\xa0" + DIRECTION_CONTROLS
_STOP = re.compile(rf"[۔؟?!.…]+[{re.escape(_CLOSERS)}]*")
_SPACED_STOP = re.compile(rf"[۔؟?!.…]+ ?[{re.escape(_CLOSERS)}]+")
_ADDRESS = re.compile(r"(?i)(?:https?://|www\.)\S*[^\s۔؟]")
_CLAUSE = re.compile(r"([^۔؟?!.\"“”‘’«»]{1,80})(?:[۔.]|$)")  # a short one, with no quotation of its own
_LABEL = re.compile(rf"[{_BLANK}]*(?:\(?(?:\d{{1,2}}|الف|\w)\)|\d{{1,2}}(?:[.۔]\d{{1,2}})+|[ivx]{{1,4}}) ?")
_WORD = re.compile(r"\w+")
# These lists are model-written. The first has what carries a sentence on past a quotation that ends in a
# stop, as in "کون ہے؟" کہہ کر: a comma, a postposition, a conjunction, or a verb of saying.
_CARRIES_ON = re.compile(
    rf"[{_BLANK}]*(?:[،,؛]|(?:کا|کی|کے|کو|سے|پر|نے|تک|والا|والی|والے|جیسا|جیسی|جیسے|نامی|وغیرہ"
    r"|اور|تو|یا|لیکن|مگر|کہہ|کہا|کہتے|کہتا|کہتی|کہنے)(?!\w))"
)
_REPORTING_VERB = re.compile(
    r"کہا|پوچھا|بول[اےی]ں?|فرمایا|بتایا|لکھا|سوچا|پکار[ای]|چلا(?:یا|ئی|ئے)|چیخ[اےی]|(?:کہنے|پوچھنے) لگ[اےی]ں?"
    r"|(?:سوال|دریافت|عرض|اعلان) کیا|جواب دیا|آواز (?:دی|آئی)|(?:کہ|پوچھ|لکھ|فرما)ت[اےی]"
)
_ENDS_IN_REPORTING_VERB = re.compile(rf"(?<!\w)(?:{_REPORTING_VERB.pattern})(?: (?:تھ[اےی]ں?|ہے|ہیں))?\W*$")


def _ends_sentence(line: str, stop: re.Match[str], start: int) -> bool:
    """Tell whether a stop is one, and no decimal point, initial or ellipsis. Its sentence is from `start`."""
    before, after = line[stop.start() - 1 : stop.start()], line[stop.end() : stop.end() + 1]
    if stop[0] in (".", "۔"):
        if before.isdigit() and after.isdigit():
            return False
        if stop[0] == "." and after.isascii() and after.isalnum():  # a file's or a site's name
            return False
        if _LABEL.fullmatch(line, start, stop.start()):
            return False
        return not ends_initial(line, stop.start(), start)
    is_trailing_off = stop[0].startswith(("…", "..", "۔۔")) and stop[0][-1] in "….۔"
    return not is_trailing_off and not (stop[0][-1] in _CLOSERS and _CARRIES_ON.match(line, stop.end()))


def _goes_on(line: str, start: int, opening: int, stop: re.Match[str]) -> bool:
    """Tell whether the sentence from `start` goes on after the quotation or brackets that end at a stop."""
    before = line[max(start, opening - 80) : opening].strip(_BLANK)
    if line[opening] in BRACKETS.values():
        return bool(before)
    if not before:  # as in "تم کون ہو؟" اس نے پوچھا۔
        clause = _CLAUSE.match(line, stop.end())
        return bool(clause and _ENDS_IN_REPORTING_VERB.search(clause[1]))
    # Urdu's verb comes last. So a question that follows no verb is a title or the like, inside a clause.
    is_introduced = (
        not before[-1].isalpha()
        or word_key(_WORD.findall(before)[-1]) in (*AUXILIARIES, "کہ")
        or _ENDS_IN_REPORTING_VERB.search(before)
    )
    return not is_introduced and stop[0][0] in "؟?!"


def _stops(line: str, edges: list[int]) -> Iterator[re.Match[str]]:
    """Yield each stop with the closing signs after it, even after a space if they end what it lies in."""
    ends = set(edges[1::2])
    for stop in _STOP.finditer(line):
        spaced = _SPACED_STOP.match(line, stop.start())
        yield spaced if spaced and spaced.end() in ends and bisect(edges, stop.start()) % 2 else stop


def split_sentences(line: str) -> list[str]:
    """Return a line's sentences. None ends at a decimal point or an initial, or inside quotes or brackets."""
    edges, sentences, start = enclosure_edges(line), [], 0
    addresses = [edge for address in _ADDRESS.finditer(line) for edge in address.span()]
    first_word = _WORD.search(line)
    for stop in _stops(line, edges):
        end, edges_before = stop.end(), bisect(edges, stop.start())
        if not edges_before % 2:
            if bisect(edges, end - 1) % 2:  # the quotation mark after this stop opens the next sentence
                end = stop.start() + len(stop[0].rstrip(_CLOSERS))
        elif edges_before == bisect(edges, end) or _goes_on(line, start, edges[edges_before - 1], stop):
            continue
        # Subtitles made for left-to-right players put a line's last stop first.
        is_leading = first_word is not None and stop.start() < first_word.start()
        if not is_leading and not bisect(addresses, stop.start()) % 2 and _ends_sentence(line, stop, start):
            while end < len(line) and line[end] in DIRECTION_CONTROLS:
                end += 1
            sentences.append(line[start:end])
            start = end
    return [sentence for sentence in map(str.strip, [*sentences, line[start:]]) if sentence.strip(_BLANK)]
