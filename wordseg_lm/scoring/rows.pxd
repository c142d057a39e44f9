import cython

cdef double _USUAL_LEAST, _USUAL_LIMIT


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
@cython.locals(log10=double, tokens=Py_ssize_t, unknown=Py_ssize_t, of_unknown=double)
cpdef str score_row(tuple figures, str text)
