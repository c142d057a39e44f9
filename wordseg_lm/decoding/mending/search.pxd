import cython

from wordseg_lm.model.lexicon cimport Lexicon
from wordseg_lm.model.trie cimport Trie

cdef int ROOT, LONGEST, _LONGEST_COPY, _QUERIES
cdef double FORBIDDEN, _NONE, _HOPE, _SLACK, _LEAST_UNKNOWN, _SHARPNESS, _MOST_AHEAD
cdef str COMMA
cdef object State


@cython.final
cdef class Rule:
    cdef str letter
    cdef int code
    cdef unsigned long long bit
    cdef double cost, least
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
    cdef float[::1] outlooks, costs
    cdef unsigned long long[::1] following
    cdef object rules, ngrams
    cdef Py_ssize_t width, room, start, end
    cdef double floor, reach, margin, word_cost, unknown_cost, unfavoured, penalty
    cdef double space_copy, space_lost
    cdef str reading, likely
    cdef dict beam, fixed, copy_costs, texts
    cdef list queries, penalties, favoured, kept, endings, starts

    @cython.locals(first=Step, before=Step, last=Step, start=Py_ssize_t, end=Py_ssize_t)
    cpdef list run(self, str reading, dict fixed, list penalties, list favoured, object state)
    @cython.locals(prefix=Prefix)
    cdef list survivors(self)
    @cython.locals(prefix=Prefix, best=Step)
    cdef add(self, Step word, long long node, double score, double cost)
    @cython.locals(prefix=Prefix, tree=Rule, place=Py_ssize_t, other=Py_ssize_t)
    cdef extend(self, Py_ssize_t start, list prefixes)
    @cython.locals(child=Rule, price=double, reached=double, below=cython.longlong, following=cython.ulonglong)
    cdef walk(self, Rule rule, Step word, long long node, double score, double cost, int letters)
    @cython.locals(ended=Step)
    cdef end_word(self, Rule rule, Step word, long long node, double score, double cost, int letters)
    cdef Py_ssize_t after_letters(self, int letters) except -1
    @cython.locals(text=str, known=Step, key=cython.longlong, price=double)
    cdef Step finished(self, Step word, long long node, Py_ssize_t end, double score, double cost, double least)
    @cython.locals(probability=double)
    cdef Step scored(self, Step before, str text, Py_ssize_t end, double score, double cost)
    @cython.locals(before=Step, start=Py_ssize_t, price=double, score=double, key=str)
    cdef copy_unknown(self, Py_ssize_t end)
    @cython.locals(best=Step)
    cdef keep_a_way(self)
    @cython.locals(best=Step, word=Step, prefix=Prefix)
    cdef list closed(self, Py_ssize_t position)
    @cython.locals(word=Step, after=Step)
    cdef pass_fixed(self, Py_ssize_t position)


@cython.locals(step=Step)
cdef Step _step(Step like, Step before, Py_ssize_t end, double score, double cost)
@cython.locals(rival=Step, own=double, others=double, weight=double)
cdef double _share(list rivals, Step word)
