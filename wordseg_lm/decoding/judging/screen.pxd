import cython

from wordseg_lm.decoding.line cimport Line
from wordseg_lm.model.edges cimport Edges
from wordseg_lm.model.lexicon cimport Lexicon, Word
from wordseg_lm.model.trie cimport Trie

cdef int COMMON, MAX_DISPLACEMENT, NOWHERE, PREFIX, _CONTEXT, _MAX_JOINED_TOKENS
cdef int _SHORTEST_RUN, _LONGEST_WORD, _LONGEST_NAME, MAX_PAIR_LENGTH
cdef double _MAX_CONTEXT_GAIN, _COMMONEST, _RARE_BELOW, _CLEAR_BOUNDARY, _OBVIOUS_GAIN, inf
cdef str OPEN_ENDED, STOP


@cython.final
@cython.no_gc
cdef class Proposal:
    cdef readonly Py_ssize_t first, last, start, slip_kind
    cdef readonly bint is_obvious
    cdef readonly list new, added, removed
    cdef readonly double gain_out_of_context, gain_from_left, gain


@cython.final
cdef class Screen:
    cdef Lexicon _lexicon
    cdef Trie _trie
    cdef Edges _edges
    cdef object _search, _runs

    cpdef tuple cuts(self, Word word)
    @cython.locals(end=Py_ssize_t)
    cdef bint _splits_into_words(
        self, str key, Py_ssize_t start, int words_before, double threshold,
    ) except -1
    @cython.locals(word=Word, following=Word, index=Py_ssize_t)
    cpdef list edits(self, Line line, list words, double min_gain, Py_ssize_t start=*, Py_ssize_t end=*)
    @cython.locals(word=Word, edit=Proposal, index=Py_ssize_t, gap=Py_ssize_t)
    cdef list _allowed(self, Line line, list words, list proposals)
    @cython.locals(word=Word, part=Word, node=cython.longlong, last=Py_ssize_t)
    cdef _propose_joins(self, list proposals, list words, Py_ssize_t first, double min_gain)
    @cython.locals(first=Word, second=Word, head=Word, moved=Py_ssize_t)
    cdef _propose_later_spaces(self, list proposals, list words, Py_ssize_t index, double min_gain)
    @cython.locals(first=Word, second=Word, rest=Word, moved=Py_ssize_t)
    cdef _propose_earlier_spaces(self, list proposals, list words, Py_ssize_t index, double min_gain)
    @cython.locals(first=Word, second=Word, head=Word, rest=Word, are_words=bint, at=Py_ssize_t)
    cdef _propose_unknown_words(self, list proposals, list words, Py_ssize_t index, double min_gain)
    @cython.locals(edit=Proposal)
    cdef _propose(
        self, list proposals, list words, Py_ssize_t first, Py_ssize_t last, list new, double min_gain,
    )
    @cython.locals(word=Word, index=Py_ssize_t, score=double)
    cdef (double, double) _scores(self, list before, list words, list after)


cdef double _move_threshold(Word first, Word second, double min_gain)
@cython.locals(word=Word)
cdef list _inner_gaps(list words, Py_ssize_t gap)
