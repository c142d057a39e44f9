import cython

from wordseg_lm.decoding.judging.words cimport Word, Words, letters_of
from wordseg_lm.model.ngrams cimport NgramModel
from wordseg_lm.model.trie cimport Trie

cdef int COMMON, NOWHERE, PREFIX, JOINER, FURTHEST_MOVE, _CONTEXT, _MOST_PIECES, _LONGEST_NAME
cdef double _CONTEXT_CAN_GIVE, _SCARCE, _COMMONEST
cdef list _NOTHING
cdef str STOP
cdef object State


@cython.final
cdef class Edit:
    cdef readonly Py_ssize_t first, last
    cdef readonly list new, added, removed
    cdef readonly double alone, left, gain, log_odds


@cython.final
cdef class Proposer:
    cdef Trie _trie
    cdef NgramModel _ngrams
    cdef Words _words

    @cython.locals(word=Word, following=Word, index=Py_ssize_t)
    cdef list edits(self, list line, Py_ssize_t start, Py_ssize_t end, double least)
    @cython.locals(word=Word, whole=Word, last=Py_ssize_t, node=cython.longlong, floor=double)
    cdef _joins(self, list found, list line, Py_ssize_t first, double least)
    @cython.locals(first=Word, second=Word, head=Word, rest=Word, size=Py_ssize_t, node=cython.longlong)
    cdef _moves(self, list found, list line, Py_ssize_t index, double least)
    @cython.locals(first=Word, second=Word, head=Word, rest=Word, at=Py_ssize_t, key=str, are_words=bint)
    cdef _with_unknown_words(self, list found, list line, Py_ssize_t index, double least)
    @cython.locals(word=Word, edit=Edit, new_left=double, new_whole=double, old_left=double, old_whole=double)
    cdef _offer(self, list found, list line, Py_ssize_t first, Py_ssize_t last, list new, double least)
    @cython.locals(word=Word, index=Py_ssize_t, own=double, total=double, score=double)
    cdef tuple _scores(self, state, list words, list after)
