"""The last step of a line: making the user's decisions hold in the model's answer.

`vetting.py` has already taken back the refused changes. Here the answers that correct a change are obeyed,
and then the house style, which therefore also holds in words that only a repair brought out.

Release 0.4.0 pickled `Decisions` under the name of this module, so it must keep importing it.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import takewhile

from wordseg_lm.decisions import Decisions
from wordseg_lm.decoding.draft import Draft, Match, Rewrite
from wordseg_lm.decoding.segmentation import Segmentation, Span
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.script.atoms import WORD
from wordseg_lm.script.letters import ZWNJ
from wordseg_lm.script.phrases import letter_key
from wordseg_lm.script.tokenising import classed

_MOST_ROUNDS = 8  # in which one rule's new words may complete another's old ones


def apply_decisions(part: Segmentation, decisions: Decisions, lexicon: Lexicon) -> Segmentation:
    """Change a finished segmentation so that it obeys the decisions, and return it."""
    if part.spellings:
        _answer_spellings(part, decisions, lexicon)
    if decisions.answered:
        draft = Draft(part)
        _obey(part, draft, _corrections(part, draft, decisions, lexicon), lexicon)
    for round_number in range(_MOST_ROUNDS if decisions.style else 0):
        draft = Draft(part)
        if not _obey(part, draft, _styled(part, draft, decisions, with_input=not round_number), lexicon):
            break
    return part


def gaps_inside_forms(part: Segmentation, decisions: Decisions) -> set[int]:
    """Return the gaps at which a long line must not be divided, lest a rule miss its words."""
    draft = Draft(part)
    spans = (span for index in (decisions.answered, decisions.style) for span in draft.candidates(index))
    return {gap for first, last, _, _ in spans for gap in range(first + 1, last)}


def _answer_spellings(part: Segmentation, decisions: Decisions, lexicon: Lexicon) -> None:
    """Take back the refused changes that normalising or the canonical form has a share in."""
    text, edits = part.line.context.line, part.edits_by_gaps()
    answers = decisions.on(text, edits.values())
    for (first, last), (start, end, new) in edits.items():
        answer = answers.get((start, end))
        if answer is not None or letter_key(text[start:end]) != letter_key(new):
            part.proposals[start, end] = part.proposals.get((start, end)) if answer is None else answer
        if answer is False:
            gaps = range(first + 1, last) if first < last else [first]
            part.overrule({gap: part.line.gaps[gap].separator for gap in gaps}, lexicon)
            part.spellings |= {at: part.input_between(at, at + 1) for at in range(first, last)}


def _has_non_word(words: str, lexicon: Lexicon) -> bool:
    atoms = (atom for token in words.replace(ZWNJ, " ").split() for atom in classed(token))
    return any(kind == WORD and not lexicon.in_dictionary(key) for kind, key in atoms)


def _corrections(part: Segmentation, draft: Draft, decisions: Decisions, lexicon: Lexicon) -> Iterator[Match]:
    """Yield the forms of accepted changes in which the model proposed something else.

    Old words that are all in the dictionary may be right elsewhere, so they change only where the model would
    change them. Any others change wherever they occur.
    """
    proposals = sorted(part.proposals)

    def answers_within(start: int, end: int) -> list[bool | None]:
        following = map(
            proposals.__getitem__, range(bisect_left(proposals, (start, start + 1)), len(proposals))
        )
        return [part.proposals[span] for span in takewhile(lambda span: span[0] < end, following)]

    for first, last, form, is_in_input in draft.candidates(decisions.answered):
        if is_in_input and form.rule.accept and draft.is_word_edge(first) and draft.is_word_edge(last):
            answers = answers_within(*part.span_between(first, last))
            if answers:
                is_due = set(answers) == {None} and (form.is_old or part.route.kind.has_spacing)
            else:
                is_due = form.is_old and _has_non_word(form.words, lexicon)
            if is_due and (match := draft.match(first, last, form, is_in_input)):
                yield match


def _styled(part: Segmentation, draft: Draft, decisions: Decisions, with_input: bool) -> Iterator[Match]:
    """Yield the forms of the house style. Input that was never spaced as words does not follow it."""
    for first, last, form, is_in_input in draft.candidates(decisions.style):
        if is_in_input and not (with_input and (form.is_old or part.route.kind.has_spacing)):
            continue
        is_whole = draft.is_word_edge(first) and draft.is_word_edge(last)
        if is_whole and (match := draft.match(first, last, form, is_in_input)):
            yield match


def _obey(part: Segmentation, draft: Draft, matches: Iterator[Match], lexicon: Lexicon) -> bool:
    """Rewrite the matches, and say whether anything changed.

    Of two that overlap, the first holds, and the second may not change what lies inside the first.
    """
    rewrites = list[tuple[Span, Rewrite]]()
    changed_until = held_until = 0
    for match in matches:
        if match.first < changed_until or match.last <= held_until:
            continue
        rewrite = draft.rewrite(match)
        if all(at >= held_until for at in (*rewrite.separators, *rewrite.spellings)):
            held_until = match.last
            part.decide(match.first, match.last)
            if rewrite.separators or rewrite.spellings:
                changed_until = match.last
            if rewrite.separators or rewrite.spellings or rewrite.replaces_letters:
                rewrites.append(((match.first, match.last), rewrite))
    separators = {gap: new for _, rewrite in rewrites for gap, new in rewrite.separators.items()}
    if separators:
        part.overrule(separators, lexicon)
    for gaps, rewrite in rewrites:
        part.spellings |= rewrite.spellings
        part.replaced += [gaps] * rewrite.replaces_letters
    return changed_until > 0
