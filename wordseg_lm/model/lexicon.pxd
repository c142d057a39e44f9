import cython

from wordseg_lm.model.clusters cimport Clusters
from wordseg_lm.model.supplement cimport Supplement, log_probability_of
from wordseg_lm.model.trie cimport Trie

cdef int ABSENT, COMMON, NOWHERE, PREFIX, RARE, ROOT, MAX_DISPLACEMENT, _SHORTEST_STEM, _USUAL_LENGTH
cdef int MAX_PAIR_LENGTH, MIN_RUN_ON_LENGTH, _CACHED_LETTER_COSTS
cdef double CASE_MARKER_THRESHOLD, LOG_PROBABILITY_FLOOR, UNKNOWN_COST, _INNER_BARI_YE_COST, _COMMON_PART
cdef double _MIN_CUT_GAIN, _UNSET, inf
cdef double _RARE_IN_URDU
cdef long long OTHER_LETTER_BIT
cdef tuple _ENDINGS, _VERB_ENDINGS, _CAUSATIVE_FORMS, _ARTICLES
cdef dict LETTER_BITS
cdef frozenset OF_OTHER_LANGUAGES
cdef str _LAST_LETTERS, STOP, ALPHABET, ARABIC_HEH, BARI_YE, NEVER_FIRST, OPEN_ENDED


@cython.final
@cython.no_gc
cdef class Word:
    # What is read for every word of a line comes first, so that it is fetched from memory at once.
    cdef readonly bint is_class, is_open_ended, is_foreign, looks_arabic
    cdef readonly int length, node, entry
    cdef float best_cut_gain, best_head, best_rest
    cdef readonly double log_probability
    cdef long long first_letter, next_letters
    cdef tuple cuts
    cdef readonly str key, text
    cdef readonly double score, cost
    cdef double search_cost, letter_cost, neighbour_score
    cdef long long clusters
    cdef float[3] heads, rests
    cdef int[3] tails


@cython.final
cdef class Lexicon:
    cdef readonly Trie trie
    cdef readonly Supplement supplement
    cdef Clusters _clusters
    cdef object _score_letters, _spelling, _kenlm, _score_phrase, _full_scores, _unknown_words
    cdef dict _costs, _letter_costs
    cdef double _unknown_score, _unknown_base, _spelling_weight, _supplement_cost
    cdef set _user_words, _boosted
    cdef list _by_node

    cpdef bint in_word_model(self, str key) except -1
    cpdef bint in_dictionary(self, str key) except -1
    cpdef int loose_entry(self, str key) except -9
    cpdef Word word(self, str key)
    cdef Word cached_word(self, long long node)
    cdef Word cache_word(self, long long node, str key)
    cpdef Word typed_word(self, str key)
    @cython.locals(word=Word)
    cpdef Word _make_word(self, str key)
    cdef double letter_cost(self, str key)
    @cython.locals(cost=double, cell=cython.uint)
    cdef double _unknown_word_cost(self, Word word, double spelling_cost)
    cdef bint _ends_in_case_marker(self, str key) except -1
    @cython.locals(ending=str)
    cdef bint _is_inflected(self, str key) except -1
    cpdef double search_cost(self, Word word)
    cpdef double log_probability(self, str key)
    cdef double rough_cost(self, str key)
    @cython.locals(cell=cython.uint)
    cdef bint may_cost_under(self, str key, double limit) except -1
    cdef Word word_if_likely(self, str key, double minimum)
    cdef Word dictionary_word(self, str key, Py_ssize_t start, Py_ssize_t end)
    @cython.locals(word=Word, score=double)
    cpdef double phrase_score(self, list words)
    @cython.locals(word=Word)
    cdef list scores(self, list words)
    cdef long long clusters_of(self, Word word)
    cpdef double cluster_pmi(self, Word first, Word second)
    cdef double cut_threshold(self, Word word)
    @cython.locals(
        size=Py_ssize_t, moved=Py_ssize_t, at=Py_ssize_t, best=double, best_head=double, best_rest=double,
    )
    cdef prepare_edits(self, Word word)
    cdef list _cut(self, Word word, Py_ssize_t at)
    @cython.locals(at=Py_ssize_t, node=cython.longlong, best=double)
    cpdef double neighbour_score(self, Word word)
    @cython.locals(word=Word)
    cdef double _score_with_edit(self, str key, Py_ssize_t start, int code, Py_ssize_t end, long long node)
