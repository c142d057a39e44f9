import cython

from wordseg_lm.decoding.gaps.gap cimport Gap
from wordseg_lm.decoding.passage cimport Passage

cdef dict _ATOM_KINDS

@cython.locals(gap=Gap, separator=str, first=Py_ssize_t, last=Py_ssize_t)
cpdef list token_spans(Passage passage, list separators)

@cython.locals(index=Py_ssize_t)
cpdef str span_text(Passage passage, list separators, Py_ssize_t first, Py_ssize_t last)

cdef str _kind(Passage passage, Py_ssize_t first, Py_ssize_t last)
cdef str _change_kind(Passage passage, Py_ssize_t index, str old, str new)


@cython.final
cdef class Annotation:
    cdef readonly Passage passage
    cdef readonly list separators, confidences
    cdef bint _respells
    cdef Py_ssize_t _base, _start
    cdef list _offsets

    @cython.locals(
        first=Py_ssize_t, last=Py_ssize_t, index=Py_ssize_t, start=Py_ssize_t, end=Py_ssize_t,
        confidence=double, probability=double,
    )
    cpdef list tokens(self)
    @cython.locals(gap=Gap, new=str, index=Py_ssize_t, end=Py_ssize_t, inside=Py_ssize_t, respell=bint)
    cpdef list changes(self, str line)
