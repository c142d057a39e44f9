import cython

from wordseg_lm.decoding.gaps.gap cimport Gap
from wordseg_lm.decoding.gaps.row cimport Row
from wordseg_lm.decoding.search.candidate cimport Candidate


@cython.final
cdef class Passage:
    cdef public Row row
    cdef public list texts, ends, words, confidences, held
    cdef public dict labels, mendings
    cdef public object judged, slips
    cdef public double score
    cdef public Py_ssize_t offset

    cpdef add(self, Candidate candidate)
    @cython.locals(index=Py_ssize_t, letters=Py_ssize_t, word=str, unit=str)
    cpdef find_ends(self)
    cpdef str label(self, gap)
    @cython.locals(gap=Gap, end=Py_ssize_t)
    cpdef list separators(self, str level)
    @cython.locals(index=Py_ssize_t)
    cpdef str joined(self, list separators)
    cpdef str text(self, str level)
