import cython

from wordseg_lm.decoding.gaps.gap cimport Gap
from wordseg_lm.decoding.gaps.row cimport Cell, Row
from wordseg_lm.model.lexicon cimport Lexicon
from wordseg_lm.model.ngrams cimport NgramModel
from wordseg_lm.model.trie cimport Trie

cdef int ABSENT, COMMON, NOWHERE, PREFIX, RARE, ROOT, UNSOUGHT, _SHORT, _LONG
cdef double FORBIDDEN
cdef str _FINAL, _JOINERS


@cython.final
cdef class Doubts:
    cdef Lexicon _lexicon
    cdef Trie _trie
    cdef NgramModel _words
    cdef dict _seams
    cdef double _split, _split_joiner, _split_final, _misspelt, _margin

    cpdef list cuts(self, str key)
    @cython.locals(seam=Py_ssize_t, end=Py_ssize_t, node=cython.longlong)
    cdef list _known_cuts(self, str word)
    cdef double _split_cost(self, Py_UCS4 last)
    cdef bint _may_split(self, str word, Py_ssize_t end) except -1
    @cython.locals(end=Py_ssize_t, before=bint, after=bint, is_cut=bint)
    cdef list _unknown_cuts(self, str key)
    @cython.locals(end=Py_ssize_t, frequency=double)
    cdef bint _is_misspelt(self, str key, list cuts) except -1
    @cython.locals(index=Py_ssize_t, gap=Gap, cell=Cell)
    cpdef list gaps(self, Row row)
    @cython.locals(end=Py_ssize_t)
    cdef Py_ssize_t _joined_until(self, Row row, Py_ssize_t index, long long node) except -1
    cdef bint _ends_name(self, Row row, Py_ssize_t index) except -1
    cdef double _apart(self, list words)
