import cython


@cython.final
cdef class Spelling:
    cdef object _proto, _letters, _pieces, _cut
    cdef list _names
    cdef double _letter_share

    cdef list _pieces_of(self, str word)
    cpdef double letter_cost(self, str word)
    cpdef double cost(self, str word)
