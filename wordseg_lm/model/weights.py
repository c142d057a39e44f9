"""Lists the decoder's weights by name, with the values that a new model folder gets.

These were set by hand. `lm-build tune` can fit most of a folder's own. A cost is minus a log10 probability.
"""

from collections.abc import Mapping

Weights = Mapping[str, float]

_KINDS = ("ocr", "ligatures", "unspaced")
_BEAMS = (*_KINDS, "wide")
# None stands for something that cannot happen in that kind of input.
_BY_KIND: dict[str, tuple[float | None, ...]] = {
    # A break where the input has no space: after a non-joiner, after a joiner, and after ے or ں.
    "split": (0.4, 0.4, 0.2),
    "split_joiner": (2.0, None, 0.2),
    "split_final": (0.0, 0.0, 0.0),
    # A join where the input has a space, after a non-joiner and after a joiner.
    "join": (1.8, 0.0, 4.0),
    "join_joiner": (3.0, None, None),
    # Added to those:
    "never_first": (2.0, 3.0, 3.0),  # a word that starts with a letter such as ں or ئ
    "inner_bari_ye": (3.0, 3.0, 4.0),  # ے typed for ی
    "inner_nasal": (2.0, 2.0, 2.0),  # ں inside a word
    "unknown_edge": (0.0, 0.0, 0.6),  # an unknown word that starts or ends where there is no space
    "displaced": (0.1, None, None),  # the share of the cost left where a space may be a letter early
    "edges": (0.3, 0.5, 0.6),  # the weight of the boundary model
    "edge_bias": (0.0, 0.1, 0.1),  # the log10 odds at which that model is neutral
    "clusters": (0.35, 0.35, 0.15),  # the weight of the word clusters' PMI
    # The beam that finds the best path; `Beam` in `search/lattice.py` explains each. In unspaced text, the
    # path that is furthest ahead has often taken a letter from the next word.
    "beam_margin": (1.2, 1.0, 1.2),
    "beam_lookahead_margin": (1.6, 0.3, 1.6),
    "beam_unknown_margin": (-0.4, 0.3, -0.4),
    "beam_boundary_cutoff": (2.5, 2.6, 2.5),
    # Platt scaling of the lattice's log-odds.
    "confidence_slope": (0.65, 0.4, 0.4),
    "confidence_intercept": (0.1, 0.8, 0.4),
}

DEFAULTS: Weights = {
    **{
        f"{kind}.{name}": value
        for name, values in _BY_KIND.items()
        for kind, value in zip(_KINDS, values)
        if value is not None
    },
    # The beam for n-best lists and for confidences.
    "wide.beam_margin": 5.0,
    "wide.beam_lookahead_margin": 5.0,
    "wide.beam_unknown_margin": 3.0,
    "wide.beam_boundary_cutoff": 9.0,
    # The least that an unknown word costs as a rule: by itself, for each letter, and in the word model.
    "search.unknown_base": 2.4,
    "search.unknown_rate": 1.05,
    "search.unknown_in_context": 0.8,
    "search.supplement_margin": 0.7,  # how far behind the best path a word of the supplement is still scored
    # The judge. The bias is added to the log-odds of an edit, which is made if they are then above 0. A wrong
    # change does more harm than a missed one, so an edit needs better than even odds.
    "judge.bias": -0.85,
    "judge.confidence_shift": 0.0,  # added to them for its confidence
    # A judge of format 3 adds rate_weight × ln(sure slips in 1,000 words) - threshold instead.
    "judge.rate_weight": 2.6,
    "judge.threshold": 5.0,
    "judge.max_shift": 1.3,  # and never adds more than this
    "judge.confidence_rate": 130.0,  # the rate of slips at which the trees' own odds are the true ones
    "judge.pseudo_count": 500.0,  # words with one slip in 300, which smooth the rate
    # Text that is not Urdu; `protecting/languages.py` explains the test.
    "foreign.expected_word_cost": 2.2,  # what an Urdu word costs at most as a rule, in context,
    "foreign.expected_letter_cost": 0.4,  # and what each of its letters adds
    "foreign.unigram_cost": 0.2,  # what it costs more out of context
    "foreign.max_context_gain": 1.5,  # the most that context saves it; the model knows much-quoted Arabic
    "foreign.max_word_score": 1.2,  # the most foreignness that a word's cost can give it
    "foreign.rare_spelling": 3.5,  # the foreignness of a letter or diacritic that Urdu seldom has,
    "foreign.other_letter": 10.0,  # and of a letter which it lacks
    "foreign.function_word": 3.0,  # that of a function word of another language,
    "foreign.article": 2.0,  # and of a rare word with the Arabic article
    "foreign.switch_at_punctuation": 1.5,  # the cost of switching language at punctuation or a line's end,
    "foreign.switch": 3.7,  # and between two words
    # The canonical form: the association of two words that go together, and the doubt in splitting a word.
    "canonical.associated": 1.0,
    "canonical.margin": 1.5,
    # What a word costs on top of the word model's score in context.
    "word.unknown": -0.8,
    "word.spelling": 1.21,  # the weight of the spelling models
    "word.letter_share": 0.4,  # that of the letter model among the two
    "word.foreign_share": 0.3,  # the share of unknown words that are spelt like foreign ones
    "word.supplement": 0.6,  # added to the cost that the supplementary lexicon gives a word
    "word.length": 0.4,  # for each letter past the eighth; n-grams make long words too likely
    "word.run_on": 1.5,  # a name with what looks like a case marker at its end
    "word.rare": 5.8,  # at most, for a word that only the dictionary has
    "word.inflected": 5.2,  # at most, for a known stem with an ending that the corpus never gave it
    "word.lone_letter": 2.5,  # a single letter that is seldom a word
    "word.own": 1.0,  # a user's own word counts as one word in a thousand
    # Log-odds in favour of a break inside a word or compound.
    "label.writers_zwnj": 8.0,
    "label.remove_space": 2.0,  # what it takes to find an affix, and so remove a typist's space
    "label.solid_compound": 2.0,  # and to keep two words as their writer joined them, at level written
    # The probability that a rule is right.
    "label.by_rule": 0.95,
    # An affix that is a free word too.
    "affix.prior": 1.0,  # the weight of what the corpus says of the pair
    "affix.outer": 1.0,  # that of the word beside the affix
    "affix.inner": 0.6,  # that of the word beside the stem
    "affix.remove_space": 1.0,  # the log-odds that it takes to remove a typist's space,
    "affix.free_word": 2.0,  # and what it takes besides for an affix that is a common word
    "affix.often_free": 0.25,  # an affix that so often has no stem is joined only in an attested pair,
    "affix.min_pmi": 1.0,  # whose words have this pointwise mutual information, in log10
    # The share of tokens that are no words, below which a recogniser's spaces are trusted as a typist's.
    "ocr.clean_below": 0.09,
    # Mending, which is OCR post-correction. Noise is the share of words that look misread.
    "mend.channel": 0.95,  # the weight of the channel against the word model
    "mend.discount": 0.3,  # taken from the count of each confusion
    # Added to the count of the true letters, so that a confusion seen in two cases of two is not certain.
    "mend.pseudo_count": 1.0,
    "mend.word": 0.6,  # a cost for each word,
    "mend.unknown": 1.0,  # and for copying an unknown one
    "mend.min_noise": 0.12,  # cleaner text is not mended at all
    "mend.edit": 0.2,  # a cost for each edit,
    "mend.edit_when_clean": 6.0,  # and more in clean text,
    "mend.full_noise": 0.22,  # which falls to nothing at this noise
    "mend.recogniser": 1.0,  # and more as a word's own confidence rises past the next
    "mend.usual_confidence": 0.6,
    "mend.unlisted_letter": 0.4,  # a letter that the recogniser's other readings of the word lack
    "mend.beam_margin": 2.8,
    # A logistic model of whether a mended word is right; `mending/mender.py` has its features.
    "mend.confidence_intercept": 0.0,
    "mend.confidence_posterior": 0.43,
    "mend.confidence_cost": 0.19,
    "mend.confidence_length": 0.22,
    "mend.confidence_log_probability": 0.29,
    "mend.confidence_pmi": 0.58,
    "mend.confidence_was_word": 0.16,
    "mend.confidence_near_cost": 0.09,
    "mend.confidence_noise": 1.8,
    # Platt scaling of the classifier's log-odds, for a break inside a word of the dictionary.
    "seam.confidence_slope": 0.2,
    "seam.confidence_intercept": -2.0,
}

# The names that earlier model folders have for some weights, each with its present name.
_FORMER_NAMES = {
    **{f"{beam}.beam_lead": f"{beam}.beam_lookahead_margin" for beam in _BEAMS},
    **{f"{beam}.beam_reach": f"{beam}.beam_unknown_margin" for beam in _BEAMS},
    **{f"{beam}.beam_sure": f"{beam}.beam_boundary_cutoff" for beam in _BEAMS},
    "judge.boldness": "judge.bias",
    "judge.most_shift": "judge.max_shift",
    "judge.imagined_words": "judge.pseudo_count",
    "foreign.usual_word": "foreign.expected_word_cost",
    "foreign.usual_letter": "foreign.expected_letter_cost",
    "foreign.context": "foreign.unigram_cost",
    "foreign.most_context": "foreign.max_context_gain",
    "foreign.most": "foreign.max_word_score",
    "foreign.edge": "foreign.switch_at_punctuation",
    "label.against_writer": "label.remove_space",
    "affix.against_writer": "affix.remove_space",
    "affix.associated": "affix.min_pmi",
    "mend.unseen": "mend.pseudo_count",
    "mend.least_noise": "mend.min_noise",
    "mend.confidence_share": "mend.confidence_posterior",
    "mend.confidence_frequency": "mend.confidence_log_probability",
    "mend.confidence_fit": "mend.confidence_pmi",
}


def with_present_names(weights: Weights) -> dict[str, float]:
    """Return some weights with each former name replaced by the present one."""
    return {_FORMER_NAMES.get(name, name): value for name, value in weights.items()}


def judge_weights(weights: Weights) -> dict[str, float]:
    """Return the weights that belong to a judge's trees, and go with them into another folder."""
    return {name: value for name, value in weights.items() if name.startswith("judge.")}
