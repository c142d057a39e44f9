import cython

from wordseg_lm.model.supplement cimport Supplement, log_probability_of
from wordseg_lm.model.trie cimport Trie

cdef int ABSENT, COMMON, NOWHERE, PREFIX, RARE, ROOT, FURTHEST_MOVE, _SHORTEST_STEM, _USUAL_LENGTH
cdef int MAX_PAIR_LENGTH, MIN_RUN_ON_LENGTH, _MOST_SPELT
cdef double CASE_MARKER, NEVER, UNKNOWN_SHARE, _INNER_BARI_YE, _USUAL, _LEAST_GAIN, _UNSET, inf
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
    cdef readonly bint is_class, is_open_ended, is_foreign, has_article
    cdef readonly int length, node, entry
    cdef float best_cut, best_head, best_rest
    cdef readonly double frequency
    cdef long long initial, followers
    cdef tuple cuts
    cdef readonly str key, text
    cdef readonly double score, cost
    cdef double search_cost, letter_cost, nearest
    cdef float[3] heads, rests
    cdef int[3] tails


@cython.final
cdef class Lexicon:
    cdef readonly Trie trie
    cdef readonly Supplement supplement
    cdef object _score_letters, _spelling, _kenlm, _phrase, _each, _unlisted
    cdef dict _costs, _letter_costs
    cdef double _unknown, _base, _rate, _supplement_cost
    cdef set _own, _favoured
    cdef list _by_node

    cpdef bint has(self, str key) except -1
    cpdef bint lists(self, str key) except -1
    cpdef int loose_entry(self, str key) except -9
    cpdef Word word(self, str key)
    cdef Word met(self, long long node)
    cdef Word meet(self, long long node, str key)
    cpdef Word typed(self, str key)
    @cython.locals(word=Word)
    cpdef Word _new(self, str key)
    cdef double letter_cost(self, str key)
    @cython.locals(cost=double, cell=cython.uint)
    cdef double _cost(self, Word word, double spelling)
    cdef bint _ends_in_case_marker(self, str key) except -1
    @cython.locals(ending=str)
    cdef bint _is_inflected(self, str key) except -1
    cpdef double search_cost(self, Word word)
    cpdef double frequency(self, str key)
    cdef double rough_cost(self, str key)
    @cython.locals(cell=cython.uint)
    cdef bint may_cost_under(self, str key, double limit) except -1
    cdef Word if_likely(self, str key, double least)
    cdef Word listed(self, str key, Py_ssize_t start, Py_ssize_t end)
    @cython.locals(word=Word, score=double)
    cpdef double together(self, list words)
    @cython.locals(word=Word)
    cdef list scores(self, list words)
    cdef double least_to_cut(self, Word word)
    @cython.locals(size=Py_ssize_t, moved=Py_ssize_t, at=Py_ssize_t, best=double, best_head=double, best_rest=double)
    cdef analyse(self, Word word)
    cdef list _cut(self, Word word, Py_ssize_t at)
    @cython.locals(at=Py_ssize_t, node=cython.longlong, best=double)
    cpdef double nearest(self, Word word)
    @cython.locals(word=Word)
    cdef double _with(self, str key, Py_ssize_t start, int code, Py_ssize_t end, long long node)
