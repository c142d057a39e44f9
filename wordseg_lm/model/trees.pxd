import cython

cdef int _LEAF


@cython.final
cdef class Trees:
    cdef const int[::1] _links
    cdef const float[::1] _values
    cdef object _roots, _blank_features
    cdef readonly Py_ssize_t feature_count

    @cython.locals(record=Py_ssize_t, records=Py_ssize_t)
    cdef bint _every_walk_ends(self) except -1
    cdef Py_ssize_t _first_leaf(self, Py_ssize_t at)
    @cython.locals(
        numbers="float[::1]", links="const int[::1]", values="const float[::1]", places="int[::1]",
        at=size_t, index=Py_ssize_t, count=Py_ssize_t, unfinished=size_t, feature=int,
    )
    cpdef double log_odds(self, list features)
