import cython

cdef Py_ssize_t _SLOTS
cdef double _USUAL_LEAST, _USUAL_LIMIT


@cython.final
cdef class TokenisedLines:
    cdef object _model, _score, _hidden
    cdef long long[::1] _known
    cdef bint _edges
    cdef Py_ssize_t _context

    @cython.locals(key=cython.longlong)
    cdef bint _is_unknown(self, bytes word) except -1
    @cython.locals(line=bytes, words=list, index=Py_ssize_t, unknown=Py_ssize_t, unknown_log10=double, edges=bint)
    cpdef list figures(self, list lines, bint weighs_unknown)
    @cython.locals(with_it=double, without=double)
    cdef double _score_of_unknown(self, list words, Py_ssize_t index)


@cython.final
cdef class Singles:
    cdef float[::1] _single

    cdef double _nearest_single(self, double number)
    @cython.locals(scale=cython.longlong, number=cython.longlong)
    cpdef str written(self, double value)
    @cython.locals(unknown=Py_ssize_t)
    cpdef bytes total_row(self, tuple figures)


@cython.locals(below=cython.longlong)
cdef long long _nearest(double value) except -1
@cython.locals(end=Py_ssize_t)
cdef str _as_rounded(str text)
@cython.locals(value=double)
cdef str _perplexity(double log10, Py_ssize_t tokens)
@cython.locals(log10=double, tokens=Py_ssize_t, unknown=Py_ssize_t, unknown_log10=double)
cpdef str score_row(tuple figures, str text)
