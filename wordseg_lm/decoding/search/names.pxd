import cython

from wordseg_lm.decoding.context cimport Context
from wordseg_lm.decoding.gaps.gap cimport Gap
from wordseg_lm.decoding.gaps.row cimport Row
from wordseg_lm.decoding.search.candidate cimport Candidate
from wordseg_lm.model.lexicon cimport Lexicon
from wordseg_lm.model.ngrams cimport NgramModel

cdef frozenset FUNCTION_WORDS


@cython.final
cdef class Names:
    cdef Lexicon _lexicon
    cdef NgramModel _words
    cdef double _usual_pair, _unusual, _recurring

    @cython.locals(gap=Gap, name=str, index=Py_ssize_t, at=Py_ssize_t, first=Py_ssize_t, last=Py_ssize_t)
    cpdef bint favour(self, Row row, Py_ssize_t start, Candidate best, str line, Context before) except -1
    cdef bint _is_usual(self, str first, str second) except -1
