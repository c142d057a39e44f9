import cython

cdef int _CLUSTERINGS, _CLUSTERS, _UNITS_PER_LOG10


@cython.final
cdef class Clusters:
    cdef const signed char[::1] _pmi
    cdef const unsigned int[::1] _keys, _clusters

    @cython.locals(clusters=cython.longlong)
    cpdef long long of(self, str word)
    @cython.locals(key=cython.uint, low=Py_ssize_t, high=Py_ssize_t, middle=Py_ssize_t)
    cdef long long _find(self, str word)
    @cython.locals(total=int, clustering=int, row=int, column=int)
    cpdef double pmi(self, long long first, long long second) noexcept
