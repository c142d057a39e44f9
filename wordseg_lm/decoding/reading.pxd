import cython

from wordseg_lm.model.lexicon cimport Lexicon, Word

cdef int _SIDES, _EDGE
cdef bytes _BEGINNINGS, _ENDINGS
cdef list _SINGLE_STEPS
cdef dict CLASSES, _STAND_INS
cdef str _SEPARATORS


@cython.final
@cython.no_gc
cdef class Run:
    cdef str separator, letters
    cdef tuple gaps, steps
    cdef int beginning, ending
    cdef Word word
    cdef object strangeness
    cdef Run next


@cython.final
cdef class Reader:
    cdef object _table, _strangeness, _tokens
    cdef Lexicon _lexicon
    cdef bint _displaces
    cdef list _usual_gaps

    @cython.locals(
        tokens=list, separators=list, separator=str, run=Run, side=int, size=Py_ssize_t, width=Py_ssize_t,
    )
    cpdef read(self, str text)
    cdef _gap(self, int before, str separator, int after)
    @cython.locals(run=Run, start=Py_ssize_t, end=Py_ssize_t, index=Py_ssize_t)
    cpdef Run _runs(self, str token)
    @cython.locals(run=Run, word=Word)
    cdef Run _run(self, str text, str letters, list gaps, tuple steps)
    cdef Run _atom(self, str kind, str text)
    @cython.locals(index=Py_ssize_t, before=int, after=int)
    cdef Run _plain_run(self, str text)
    cdef Run _marked_run(self, str separator, str text)


cdef Py_ssize_t _plain_end(str text, Py_ssize_t start) except -1
