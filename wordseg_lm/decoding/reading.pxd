import cython

from wordseg_lm.model.lexicon cimport Lexicon, Word

cdef int _SIDES, _EDGE, _ZWNJ
cdef bytes _BEGINNINGS, _ENDINGS
cdef dict CLASSES, _STAND_INS
cdef str _SEPARATORS


@cython.final
@cython.no_gc
cdef class Stretch:
    cdef str separator, letters
    cdef tuple gaps, widths
    cdef int beginning, ending
    cdef Word word
    cdef object strangeness
    cdef Stretch next


@cython.final
cdef class Reader:
    cdef object _table, _languages, _tokens
    cdef Lexicon _lexicon
    cdef bint _is_typed, _displaces
    cdef list _usual_gaps

    @cython.locals(
        body=str, separator=str, stretch=Stretch, word=Word, side=int, is_plain=bint, start=Py_ssize_t, end=Py_ssize_t,
        done=Py_ssize_t,
    )
    cpdef read(self, str text)
    @cython.locals(index=Py_ssize_t, code=int)
    cdef int _add_plain(self, list gaps, int side, str separator, str text, Py_ssize_t start, Py_ssize_t end) except -1
    cdef _gap(self, int before, str separator, int after)
    @cython.locals(stretch=Stretch, index=Py_ssize_t)
    cpdef Stretch _stretches(self, str token)
    @cython.locals(stretch=Stretch, word=Word)
    cdef Stretch _stretch(self, str text, str letters, list gaps, list widths)
    cdef Stretch _atom(self, str kind, str text)
    cdef Stretch _plain_stretch(self, str text)
    @cython.locals(folded=str, letter=str, side=int)
    cdef Stretch _marked_stretch(self, str separator, str text)


cdef Py_ssize_t _plain_end(str text, Py_ssize_t start) except -1
cdef bint _is_lone_pause(str text, Py_ssize_t at) except -1
@cython.locals(end=Py_ssize_t)
cdef Py_ssize_t _token_end(str text, Py_ssize_t start) except -1
