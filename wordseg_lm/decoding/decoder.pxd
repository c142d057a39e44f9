import cython

from wordseg_lm.decoding.context cimport Context
from wordseg_lm.decoding.gaps.row cimport Row
from wordseg_lm.decoding.judging.judge cimport Judge
from wordseg_lm.decoding.passage cimport Passage
from wordseg_lm.decoding.route cimport Route


cdef class Decoder:
    cdef readonly object model, options
    cdef readonly str level
    cdef readonly Judge judge
    cdef Route _route, _clean, _plain
    cdef object _protector, _ocr, _canonical, _slips
    cdef bint _respells, _normalises, _punctuates
    cdef double _least
    cdef int _least_detail

    @cython.locals(passage=Passage)
    cpdef str text(self, str line, Context before=*)
    @cython.locals(route=Route, row=Row, passage=Passage)
    cpdef passages(self, str line, Context before=*, int detail=*)
    cdef Row _prepared(self, Route route, Row row, list spans, Py_ssize_t base)
    @cython.locals(passage=Passage)
    cdef Passage _decode(self, Route route, Row row, str text, list spans, Py_ssize_t base, Context before, int detail)
    cdef _label(self, Route route, Passage passage, bint every)
    cpdef Passage _spelt(self, Passage passage)
    @cython.locals(slips=Py_ssize_t, size=Py_ssize_t, more_slips=Py_ssize_t, more=Py_ssize_t)
    cpdef tuple _history(self, Context before)
