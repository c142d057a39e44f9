import cython

from wordseg_lm.decoding.gaps.gap cimport Gap
from wordseg_lm.decoding.gaps.row cimport Row
from wordseg_lm.decoding.search.candidate cimport Candidate


@cython.final
cdef class Passage:
    cdef public Row row
    cdef public list ends, words, confidences, held
    cdef public dict labels, mendings
    cdef public double score
    cdef public Py_ssize_t offset

    @cython.locals(index=Py_ssize_t)
    cpdef add_units(self, Py_ssize_t last)
    cpdef add(self, Py_ssize_t first, Candidate candidate)
    cpdef str label(self, gap)
    @cython.locals(gap=Gap, end=Py_ssize_t)
    cpdef list separators(self, str level)
    @cython.locals(gap=Gap, index=Py_ssize_t)
    cpdef bint is_changed(self, list separators) except -1
    @cython.locals(index=Py_ssize_t)
    cpdef str joined(self, list separators)
