import cython

cdef Py_ssize_t _REMEMBERED, _LONGEST_KEPT


@cython.final
cdef class Spelling:
    cdef object _path, _letters, _pieces, _cut
    cdef dict _letter_costs
    cdef double _letter_share

    cdef list _pieces_of(self, str word)
    cpdef double letter_cost(self, str word)
    cpdef double cost(self, str word)
