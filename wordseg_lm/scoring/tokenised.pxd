import cython


@cython.final
cdef class TokenisedLines:
    cdef object _model, _score, _hidden, _is_unknown
    cdef bint _edges
    cdef Py_ssize_t _context

    @cython.locals(words=list, index=Py_ssize_t, unknown=Py_ssize_t, of_unknown=double, edges=bint)
    cpdef tuple figures(self, bytes line, bint weighs_unknown=*)
