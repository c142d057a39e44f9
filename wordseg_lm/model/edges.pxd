import cython

cdef int _SIDE, _OUTSIDE
cdef unsigned int _FOUR_BYTES
cdef double _LOG10_PER_UNIT, _MAX_LOG_ODDS


cpdef unsigned int letter_code(unsigned int code_point) noexcept


@cython.final
cdef class Edges:
    cdef const signed char[::1] _table
    cdef unsigned int _prime

    @cython.locals(window=cython.ulonglong, at=Py_ssize_t)
    cpdef double odds_at(self, str letters, Py_ssize_t gap)
    @cython.locals(total=int, after=cython.uint, prime=cython.uint, four_gram=cython.uint)
    cdef double odds(self, unsigned long long window)
