import cython

from wordseg_lm.decoding.gaps.gap cimport Gap


cdef double FORBIDDEN
cdef str STOP


@cython.final
cdef class Cell:
    cdef readonly str separator, text, unit
    cdef int beginning, ending
    cdef bint is_symbol
    cdef object word
    cdef double strangeness


@cython.final
cdef class Row:
    cdef readonly list texts, units, gaps, cells
    cdef public list protection
    cdef public object opening

    cdef add(self, Gap gap, Cell cell)
    cpdef Gap gap(self, Py_ssize_t index)
    cpdef int protected(self, Py_ssize_t index) except -1
    @cython.locals(gap=Gap, position=Py_ssize_t, index=Py_ssize_t)
    cpdef list offsets(self)
    @cython.locals(place=Py_ssize_t, unit=str)
    cpdef list places(self)
    @cython.locals(gap=Gap)
    cpdef bint may_change(self, Py_ssize_t index, Py_ssize_t letters) except -1
    @cython.locals(first=Py_ssize_t, last=Py_ssize_t, unit=str)
    cpdef list sentences(self)
    @cython.locals(cell=Cell)
    cpdef bint has_symbols(self) except -1
    @cython.locals(first=Py_ssize_t, index=Py_ssize_t, unit=str)
    cpdef list lone_letters(self)
