import cython

cdef double _LOG10, _SUREST
cdef unsigned int _FOUR_BYTES


@cython.final
cdef class Edges:
    cdef const signed char[::1] _table
    cdef unsigned int _prime

    @cython.locals(window=cython.ulonglong, code=cython.uint, at=Py_ssize_t)
    cpdef double odds_at(self, str letters, Py_ssize_t place)
    @cython.locals(total=int, after=int, prime=cython.uint, four=cython.uint)
    cpdef double odds(self, unsigned long long window)
