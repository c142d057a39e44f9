import cython

from wordseg_lm.model.lexicon cimport Word

cdef int _BREAK, _OTHER


@cython.final
@cython.no_gc
cdef class Gap:
    cdef public str before, separator, after, spaced, unspaced, solid
    cdef public double split, join, unknown_edge
    cdef public bint in_word, may_change
    cdef Gap _frozen

    cpdef Gap costing(self, double split, double join)
    cpdef Gap written(self, str text)


@cython.final
@cython.no_gc
cdef class Line:
    cdef readonly str text, letters, unusual_text
    cdef readonly list ends, words, foreignness_by_word
    cdef readonly dict mendings
    cdef public list gaps
    cdef readonly Py_ssize_t base
    cdef readonly object context
    cdef public object protection, start_state
    cdef list widths, _starts, _offsets

    @cython.locals(gap=Gap, at=Py_ssize_t, index=Py_ssize_t, letter=Py_ssize_t, width=Py_ssize_t)
    cpdef list starts(self)
    @cython.locals(gap=Gap, start=Py_ssize_t, end=Py_ssize_t)
    cpdef str text_of(self, Py_ssize_t first, Py_ssize_t last)
    @cython.locals(last=Py_ssize_t, first=Py_ssize_t)
    cpdef list sentences(self, Py_ssize_t stop)
    @cython.locals(gap=Gap, typed_index=Py_ssize_t, end=Py_ssize_t, typed_end=Py_ssize_t)
    cpdef dict word_separators(self, list ends)
    @cython.locals(
        gap=Gap, new=str, done=Py_ssize_t, at=Py_ssize_t, first=Py_ssize_t, index=Py_ssize_t,
        letter=Py_ssize_t, width=Py_ssize_t,
    )
    cpdef str respaced(self, list ends, dict others)
    @cython.locals(gap=Gap, done=Py_ssize_t, start=Py_ssize_t, index=Py_ssize_t)
    cpdef str written(self, dict separators, dict spellings, Py_ssize_t first, Py_ssize_t last)
    @cython.locals(gap=Gap, separator=str, end=Py_ssize_t)
    cpdef list token_ends(self, dict separators, Py_ssize_t stop)
    @cython.locals(gap=Gap, offsets=list, first=Py_ssize_t, last=Py_ssize_t, start=Py_ssize_t, end=Py_ssize_t)
    cpdef list plain_tokens(self, list ends, Py_ssize_t base, dict kinds)


@cython.locals(word=Word, end=Py_ssize_t)
cpdef list ends_of(list words)
