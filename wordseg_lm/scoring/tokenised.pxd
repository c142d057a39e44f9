import cython

cdef Py_ssize_t _SLOTS


@cython.final
cdef class TokenisedLines:
    cdef object _model, _score, _hidden
    cdef long long[::1] _known
    cdef bint _edges
    cdef Py_ssize_t _context

    @cython.locals(key=cython.longlong)
    cdef bint _is_unknown(self, bytes word) except -1
    @cython.locals(line=bytes, words=list, index=Py_ssize_t, unknown=Py_ssize_t, of_unknown=double, edges=bint)
    cpdef list figures(self, list lines, bint weighs_unknown)
    @cython.locals(with_it=double, without=double)
    cdef double _of_unknown(self, list words, Py_ssize_t index)
