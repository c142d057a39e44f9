import cython

from wordseg_lm.model.lexicon cimport Lexicon
from wordseg_lm.model.trie cimport Trie

cdef int ROOT, LONGEST, _LONGEST_COPY, _CACHE_SLOTS
cdef double FORBIDDEN, _NO_PATH, _CONTEXT_BONUS, _SLACK, _MIN_UNKNOWN_COST, _POSTERIOR_SCALE, _MAX_EXPONENT
cdef str COMMA
cdef object State


@cython.final
cdef class Rule:
    cdef str letter
    cdef int code
    cdef unsigned long long bit
    cdef double cost, min_cost
    cdef bint is_copy
    cdef list children, endings

    @cython.locals(rule=Rule, letter=str, siblings=list)
    cpdef add(self, str truth, double cost, bint is_copy)


@cython.final
@cython.freelist(64)
cdef class Step:
    cdef str text
    cdef Py_ssize_t end
    cdef Step before
    cdef object state
    cdef long long state_hash, key
    cdef readonly double score
    cdef double cost
    cdef bint is_copy, has_comma


@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Prefix:
    cdef Step word
    cdef long long node
    cdef readonly double score
    cdef double cost


@cython.final
cdef class Search:
    cdef Lexicon lexicon
    cdef Trie trie
    cdef float[::1] lookaheads, costs
    cdef unsigned long long[::1] next_letters
    cdef object rules, ngrams
    cdef Py_ssize_t width, adds_until_pruning, start, end
    cdef double floor, current_margin, margin, word_cost, unknown_cost, unfavoured_cost, penalty
    cdef double space_copy, space_lost
    cdef str reading, favoured_here
    cdef dict beam, fixed, copy_costs, texts
    cdef list score_cache, penalties, favoured, kept, endings, starts

    @cython.locals(first=Step, before=Step, last=Step, start=Py_ssize_t, end=Py_ssize_t)
    cpdef list run(self, str reading, dict fixed, list penalties, list favoured, object state)
    @cython.locals(prefix=Prefix)
    cdef list survivors(self)
    @cython.locals(prefix=Prefix, best=Step)
    cdef add(self, Step word, long long node, double score, double cost)
    @cython.locals(prefix=Prefix, tree=Rule, place=Py_ssize_t, other=Py_ssize_t)
    cdef extend(self, Py_ssize_t start, list prefixes)
    @cython.locals(
        child=Rule, step_cost=double, reached=double, below=cython.longlong, next_letters=cython.ulonglong,
    )
    cdef walk(self, Rule rule, Step word, long long node, double score, double cost, int letters)
    @cython.locals(ended=Step)
    cdef end_word(self, Rule rule, Step word, long long node, double score, double cost, int letters)
    cdef Py_ssize_t after_letters(self, int letters) except -1
    @cython.locals(text=str, cached=Step, key=cython.longlong, step_cost=double)
    cdef Step finished_word(
        self, Step word, long long node, Py_ssize_t end, double score, double cost, double min_score,
    )
    @cython.locals(log_probability=double)
    cdef Step scored_step(self, Step before, str text, Py_ssize_t end, double score, double cost)
    @cython.locals(before=Step, start=Py_ssize_t, step_cost=double, score=double, key=str)
    cdef copy_unknown(self, Py_ssize_t end)
    @cython.locals(best=Step)
    cdef ensure_a_path(self)
    @cython.locals(best=Step, word=Step, prefix=Prefix)
    cdef list words_ending_at(self, Py_ssize_t position)
    @cython.locals(word=Step, after=Step)
    cdef pass_fixed(self, Py_ssize_t position)


@cython.locals(step=Step)
cdef Step _step(Step like, Step before, Py_ssize_t end, double score, double cost)
@cython.locals(rival=Step, own=double, others=double, weight=double)
cdef double _posterior(list rivals, Step word)
