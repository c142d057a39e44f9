import cython

cdef double FORBIDDEN


@cython.final
cdef class Gap:
    cdef readonly str before, separator, after, spaced, unspaced, solid
    cdef readonly double split, join, unknown_edge
    cdef readonly bint labelled, has_space

    cpdef Gap costing(self, double split, double join)


@cython.locals(gap=Gap)
cpdef Gap make_gap(costs, str before, str separator, str after)
