import cython

from wordseg_lm.decoding.gaps.gap cimport Gap
from wordseg_lm.decoding.labelling.pairs cimport PairLabeller
from wordseg_lm.decoding.passage cimport Passage
from wordseg_lm.model.lexicon cimport Lexicon
from wordseg_lm.model.ngrams cimport NgramModel

cdef int _FIRST_PART, _SUFFIX, _CONJUNCTION, _LETTER_NAME, _NUMBER_ENDING, _HAS_SEAM
cdef double FORBIDDEN
cdef str AND, IZAFAT_MARKS, ZWNJ


@cython.final
cdef class Labeller:
    cdef readonly dict seams
    cdef readonly object classifier
    cdef Lexicon _lexicon
    cdef NgramModel _words
    cdef PairLabeller _pairs
    cdef bint _spaced, _keeps_affix_spaces
    cdef tuple _attached
    cdef dict _roles

    @cython.locals(gap=Gap, index=Py_ssize_t, role=int, seen=int, previous=int)
    cpdef label(self, Passage passage, bint every)
    @cython.locals(first=str, second=str, text=str)
    cdef bint _may_be_compound(self, Passage passage, Py_ssize_t index) except -1
    @cython.locals(index=Py_ssize_t)
    cdef _conjuncts(self, Passage passage)
    cdef _abbreviations(self, Passage passage)
    cdef _number_ending(self, Passage passage, Py_ssize_t index)
    @cython.locals(at=Py_ssize_t, length=Py_ssize_t)
    cdef _seam(self, Passage passage, Py_ssize_t index, str word)
    @cython.locals(start=Py_ssize_t, end=Py_ssize_t, index=Py_ssize_t)
    cdef _spaced_affixes(self, Passage passage)
