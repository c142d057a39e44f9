import cython


@cython.final
cdef class Trees:
    cdef const int[::1] _links
    cdef const float[::1] _values

    @cython.locals(total=double, value=float, numbers="const float[::1]", at=Py_ssize_t)
    cpdef double log_odds(self, list features)
