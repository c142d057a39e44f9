import cython

from wordseg_lm.decoding.line cimport Gap, Line
from wordseg_lm.model.clusters cimport Clusters
from wordseg_lm.model.edges cimport Edges, letter_code
from wordseg_lm.model.lexicon cimport Lexicon, Word
from wordseg_lm.model.supplement cimport Supplement, log_probability_of, sources_of
from wordseg_lm.model.trie cimport Trie

cdef int ABSENT, NOWHERE, PREFIX, ROOT, OUTSIDE, SIDE, _LONGEST_UNKNOWN, _LONGEST_IN_NOISE
cdef unsigned int _HEH_CODE, _BARI_YE_CODE, _YE_CODE, _ASCII
cdef unsigned long long _SEVEN_BYTES, _NO_LETTERS
cdef double FORBIDDEN, _NO_PATH, _SLACK, _MAX_FORCED_JOIN_COST
cdef str _PADDING
cdef object State


@cython.final
cdef class Beam:
    cdef Py_ssize_t width
    cdef double margin, lookahead_margin, unknown_margin, boundary_cutoff


@cython.final
cdef class Arc:
    cdef readonly double score
    cdef double forward, state_forward, posterior
    cdef readonly object state
    cdef readonly Word word
    cdef readonly Py_ssize_t end
    cdef readonly Arc before
    cdef Arc next, next_kept
    cdef long long clusters

    cpdef bint has_state_of(self, Arc other) except -1


@cython.locals(last=Arc, arc=Arc, other=Arc, count=Py_ssize_t)
cdef _keep_survivors(Arc best, double min_score, Py_ssize_t width)


@cython.final
cdef class Searcher:
    cdef Lexicon lexicon
    cdef object ngrams
    cdef Edges edges
    cdef Clusters clusters
    cdef double cluster_weight
    cdef double edge_weight, edge_bias, unknown_base, unknown_rate, unknown_in_context, supplement_margin
    cdef bint prunes_by_boundary
    cdef list _idle

    @cython.locals(search=_Search, arc=Arc, first=Py_ssize_t, last=Py_ssize_t)
    cpdef best(self, Line line, Beam beam)
    @cython.locals(search=_Search, arc=Arc)
    cpdef list lattice(self, Line line, Py_ssize_t first, Py_ssize_t last, Beam beam)


@cython.final
cdef class _Search:
    cdef Searcher shared
    cdef Lexicon lexicon
    cdef Trie trie
    cdef Supplement supplement
    cdef object score_word
    cdef Beam beam
    cdef str letters
    cdef list gaps, best_arcs, arcs
    cdef unsigned int[::1] codes, supplement_starts
    cdef double[::1] split_costs, join_costs, best_scores, unknown_floors, supplement_scores
    cdef Arc origin
    cdef double best_ahead
    cdef Py_ssize_t used, best_ahead_at, furthest

    @cython.locals(arc=Arc)
    cdef Arc spare_arc(self)
    @cython.locals(score=double)
    cdef double score_after(self, Arc arc, Word word, Arc new)
    @cython.locals(above=Arc)
    cdef keep(self, Arc arc, double score, Py_ssize_t end, Word word, Arc before)
    @cython.locals(gap=Gap, code=cython.uint, window=cython.ulonglong, index=Py_ssize_t, size=Py_ssize_t)
    cdef set_gap_costs(self)
    @cython.locals(arc=Arc, unknown_bound=double, best=double, unknown_tries=Py_ssize_t, start=Py_ssize_t)
    cdef run(self, Line line, Py_ssize_t first, Py_ssize_t last, Beam beam)
    @cython.locals(end=Py_ssize_t)
    cdef find_best_ahead(self, Py_ssize_t start)
    @cython.locals(word=Word, end=Py_ssize_t, has_heh=bint, node=cython.longlong, previous=cython.longlong)
    cdef add_known_words(self, Py_ssize_t start, Arc top)
    @cython.locals(cell=cython.uint, end=Py_ssize_t, estimate=double)
    cdef find_supplement_words(self, Py_ssize_t start, double score)
    @cython.locals(arc=Arc, new=Arc, word=Word, score=double, start=Py_ssize_t, gap=Py_ssize_t)
    cdef add_supplement_word(self, Py_ssize_t end)
    @cython.locals(arc=Arc, new=Arc, score=double)
    cdef add_word(self, Py_ssize_t end, Word word, double cost, Arc top)
    @cython.locals(at=Py_ssize_t)
    cdef str key(self, Py_ssize_t start, Py_ssize_t end)
    @cython.locals(first=Gap, last=Gap, arc=Arc, new=Arc, score=double, start=Py_ssize_t, is_unknown=bint)
    cdef double add_unknown_words(self, Py_ssize_t end, Py_ssize_t longest)


cdef double _log_add(double first, double second)
@cython.locals(
    log_normaliser=double, at_gap=double, arcs=list, tops=list, arc=Arc, top=Arc, index=Py_ssize_t,
    end=Py_ssize_t, flow=double,
)
cpdef list break_probabilities(list lattice)
