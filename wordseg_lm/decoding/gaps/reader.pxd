import cython

from wordseg_lm.decoding.gaps.gap cimport Gap
from wordseg_lm.decoding.gaps.row cimport Cell, Row

cdef int _STRAY, _DISPLACED, _EDGE, _JOINER
cdef Py_ssize_t _SIDES, _FIRST_LETTER, _LETTERS


@cython.final
cdef class RowReader:
    cdef object _costs, _cut, _other_gaps, _tokens
    cdef bint _by_ligature, _by_letter, _displaces
    cdef list _alphabet, _usual_gaps

    @cython.locals(row=Row, side=int, body=str, token=str, separator=str)
    cpdef Row read(self, str line)
    @cython.locals(cell=Cell, cells=list, index=Py_ssize_t, is_displaced=bint)
    cdef int _add(self, Row row, int side, str separator, str token) except -1
    @cython.locals(gap=Gap, slot=Py_ssize_t)
    cdef Gap _gap(self, int before, str separator, int after)
    @cython.locals(code=Py_ssize_t, index=Py_ssize_t)
    cdef Py_ssize_t _plain_end(self, str text, Py_ssize_t start) except -1
    @cython.locals(kind=str, text=str, cells=list, start=Py_ssize_t, end=Py_ssize_t)
    cdef list _cells(self, str token)
    @cython.locals(start=Py_ssize_t, end=Py_ssize_t, index=Py_ssize_t)
    cdef list _plain_cells(self, str word)
    @cython.locals(cell=Cell)
    cdef Cell _letter(self, Py_UCS4 letter)
    cdef Cell _plain_cell(self, str text)


@cython.locals(first=Cell, second=Cell)
cdef bint _may_be_displaced(list cells) except -1
