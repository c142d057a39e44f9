import cython

from wordseg_lm.decoding.gaps.gap cimport Gap


@cython.final
cdef class Cell:
    cdef str separator, text, unit
    cdef int beginning, ending, signs
    cdef long long node


@cython.final
cdef class Row:
    cdef readonly list texts, units, gaps, cells
    cdef readonly int signs
    cdef public object opening

    @cython.locals(gap=Gap, position=Py_ssize_t, index=Py_ssize_t)
    cpdef list offsets(self)
    cdef add(self, Gap gap, Cell cell)
    cpdef Gap gap(self, Py_ssize_t index)
