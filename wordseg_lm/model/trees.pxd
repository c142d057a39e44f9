import cython


@cython.final
cdef class Trees:
    cdef const int[::1] _links
    cdef object _roots
    cdef const float[::1] _values

    @cython.locals(
        total=double, numbers="const float[::1]", places="int[::1]", waiting="int[::1]", at=Py_ssize_t,
        tree=Py_ssize_t, index=Py_ssize_t, count=Py_ssize_t, still=Py_ssize_t, size=Py_ssize_t,
    )
    cpdef double log_odds(self, list features)
