import cython

from wordseg_lm.decoding.gaps.gap cimport Gap
from wordseg_lm.decoding.gaps.row cimport Cell, Row
from wordseg_lm.decoding.gaps.typed cimport Doubts

cdef int FOREIGN, LITERAL, LONE_LETTER, LONE_LETTERS, NOT_WORD, URDU, _STRAY, _DISPLACED, _EDGE, _JOINER
cdef Py_ssize_t _REMEMBERED, _LONGEST_KEPT, _SIDES, _FIRST_LETTER, _LETTERS
cdef frozenset _FOREIGN_WORDS


@cython.final
cdef class RowReader:
    cdef object _costs
    cdef Doubts _doubts
    cdef bint _by_ligature, _by_letter, _is_ocr
    cdef list _alphabet, _usual_gaps
    cdef dict _other_gaps, _tokens

    @cython.locals(row=Row, side=int, body=str, token=str, separator=str)
    cpdef Row read(self, str line)
    @cython.locals(cell=Cell, cells=list, index=Py_ssize_t, is_displaced=bint)
    cdef int _add(self, Row row, int side, str separator, str token) except -1
    @cython.locals(gap=Gap, slot=Py_ssize_t)
    cdef Gap _gap(self, int before, str separator, int after)
    cdef object _remember(self, str token)
    @cython.locals(code=Py_ssize_t, index=Py_ssize_t)
    cdef Py_ssize_t _plain_end(self, str text, Py_ssize_t start) except -1
    @cython.locals(kind=str, text=str, cells=list, start=Py_ssize_t, end=Py_ssize_t)
    cdef list _cells(self, str token)
    @cython.locals(separator=str, text=str)
    cdef list _marked_cells(self, str word)
    @cython.locals(start=Py_ssize_t, end=Py_ssize_t, index=Py_ssize_t)
    cdef list _plain_cells(self, str word)
    @cython.locals(cell=Cell)
    cdef Cell _letter(self, Py_UCS4 letter)
    @cython.locals(signs=int, index=Py_ssize_t)
    cdef Cell _plain_cell(self, str text)


cdef bint _has_single_spaces(str text) except -1
cdef bint _may_be_displaced(Cell first, Cell second) except -1
