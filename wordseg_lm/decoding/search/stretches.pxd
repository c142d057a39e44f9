import cython

from wordseg_lm.decoding.gaps.gap cimport Gap
from wordseg_lm.decoding.gaps.row cimport Row

cdef double FORBIDDEN
cdef str STOP
cdef Py_ssize_t _CONTEXT

@cython.locals(first=Py_ssize_t, last=Py_ssize_t)
cpdef list sentences(Row row)

cdef bint _is_inside_token(Gap gap)

@cython.locals(gap=Gap, doubt=Py_ssize_t, first=Py_ssize_t, last=Py_ssize_t, index=Py_ssize_t)
cpdef list around(Row row, list doubts)
