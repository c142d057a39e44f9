import cython

from wordseg_lm.decoding.line cimport Line
from wordseg_lm.model.edges cimport Edges
from wordseg_lm.model.lexicon cimport Lexicon, Word
from wordseg_lm.model.trie cimport Trie

cdef int COMMON, FURTHEST_MOVE, NOWHERE, PREFIX, _CONTEXT, _MOST_PIECES
cdef int _SHORTEST_RUN, _LONGEST_WORD, _LONGEST_NAME, MAX_PAIR_LENGTH
cdef double _CONTEXT_CAN_GIVE, _COMMONEST, _SCARCE, _PLAIN_EDGE, _PLAIN_GAIN, inf
cdef str OPEN_ENDED, STOP


@cython.final
@cython.no_gc
cdef class Proposal:
    cdef readonly Py_ssize_t first, last, start, slip
    cdef readonly bint is_plain
    cdef readonly list new, added, removed
    cdef readonly double alone, left, gain


@cython.final
cdef class Screen:
    cdef Lexicon _lexicon
    cdef Trie _trie
    cdef Edges _edges
    cdef object _search, _runs

    cpdef tuple cuts(self, Word word)
    @cython.locals(end=Py_ssize_t)
    cdef bint _has_words(self, str key, Py_ssize_t start, int before, double least) except -1
    @cython.locals(word=Word, following=Word, index=Py_ssize_t)
    cpdef list edits(self, Line line, list words, double least, Py_ssize_t start=*, Py_ssize_t end=*)
    @cython.locals(word=Word, edit=Proposal, index=Py_ssize_t, gap=Py_ssize_t)
    cdef list _allowed(self, Line line, list words, list found)
    @cython.locals(word=Word, part=Word, node=cython.longlong, last=Py_ssize_t)
    cdef _joins(self, list found, list words, Py_ssize_t first, double least)
    @cython.locals(first=Word, second=Word, head=Word, moved=Py_ssize_t)
    cdef _later_spaces(self, list found, list words, Py_ssize_t index, double least)
    @cython.locals(first=Word, second=Word, rest=Word, moved=Py_ssize_t)
    cdef _earlier_spaces(self, list found, list words, Py_ssize_t index, double least)
    @cython.locals(first=Word, second=Word, head=Word, rest=Word, are_words=bint, at=Py_ssize_t)
    cdef _with_unknown_words(self, list found, list words, Py_ssize_t index, double least)
    @cython.locals(edit=Proposal)
    cdef _offer(self, list found, list words, Py_ssize_t first, Py_ssize_t last, list new, double least)
    @cython.locals(word=Word, index=Py_ssize_t, score=double)
    cdef (double, double) _scores(self, list before, list words, list after)


cdef double _floor(Word first, Word second, double least)
@cython.locals(word=Word)
cdef list _meetings(list words, Py_ssize_t gap)
