import cython

from wordseg_lm.decoding.mending.rules cimport Rule
from wordseg_lm.decoding.mending.vocabulary cimport Vocabulary
from wordseg_lm.model.trie cimport Trie

cdef int ROOT, LONGEST, _LONGEST_COPY, _SLOTS, _QUERIES
cdef double FORBIDDEN, _NONE, _HOPE, _SLACK, _LEAST_UNKNOWN, _SHARPNESS, _MOST_AHEAD
cdef str COMMA
cdef object State


@cython.final
@cython.freelist(64)
cdef class Word:
    cdef str text
    cdef Py_ssize_t end
    cdef Word before
    cdef object state
    cdef long long state_hash, key
    cdef readonly double score
    cdef double cost
    cdef bint is_copy, has_comma


@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Hypothesis:
    cdef Word word
    cdef Hypothesis next
    cdef long long node, key
    cdef readonly double score
    cdef double cost


@cython.final
cdef class Search:
    cdef Vocabulary vocabulary
    cdef Trie trie
    cdef float[::1] outlooks
    cdef unsigned long long[::1] following
    cdef object rules
    cdef Py_ssize_t width, room, start, end
    cdef double floor, reach, margin, word_cost, unknown_cost, unfavoured, penalty
    cdef double space_copy, space_lost
    cdef str reading, likely
    cdef dict fixed, copy_costs
    cdef list beam, slots, queries, penalties, favoured, kept, endings, starts

    @cython.locals(first=Word, last=Word, start=Py_ssize_t, end=Py_ssize_t)
    cpdef list run(self, str reading, dict fixed, list penalties, list favoured, object state)
    @cython.locals(hypothesis=Hypothesis)
    cdef list survivors(self)
    @cython.locals(hypothesis=Hypothesis, best=Word, key=cython.longlong)
    cdef add(self, Word word, long long node, double score, double cost)
    @cython.locals(hypothesis=Hypothesis, tree=Rule, place=Py_ssize_t, other=Py_ssize_t)
    cdef extend(self, Py_ssize_t start, list hypotheses)
    @cython.locals(child=Rule, price=double, reached=double, below=cython.longlong, following=cython.ulonglong)
    cdef walk(self, Rule rule, Word word, long long node, double score, double cost, int letters)
    @cython.locals(ended=Word)
    cdef end_word(self, Rule rule, Word word, long long node, double score, double cost, int letters)
    cdef Py_ssize_t after_letters(self, int letters) except -1
    @cython.locals(text=str, known=Word, found=Word, key=cython.longlong, price=double)
    cdef Word finished(self, Word word, long long node, Py_ssize_t end, double score, double cost, double least)
    @cython.locals(word=Word, probability=double)
    cdef Word scored(self, Word before, str text, Py_ssize_t end, double score, double cost)
    @cython.locals(before=Word, start=Py_ssize_t, price=double, score=double, key=str)
    cdef copy_unknown(self, Py_ssize_t end)
    @cython.locals(best=Word)
    cdef keep_a_way(self)
    @cython.locals(best=Word, word=Word, hypothesis=Hypothesis)
    cdef list closed(self, Py_ssize_t position)
    @cython.locals(word=Word, after=Word)
    cdef pass_fixed(self, Py_ssize_t position)


@cython.locals(copy=Word)
cdef Word _restarted(Word word, double score, double cost)

@cython.locals(word=Word, before=Word, rival=Word, own=double, others=double, weight=double)
cdef list _described(Search search, list path)
