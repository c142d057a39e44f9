import cython


@cython.final
cdef class Rule:
    cdef str letter
    cdef long long code
    cdef double cost, least
    cdef bint is_copy
    cdef unsigned long long bit
    cdef list children, endings


@cython.locals(root=Rule, rule=Rule, truth=str, letter=str)
cdef Rule _tree(str reading, dict costs)

@cython.locals(rule=Rule, code=cython.longlong)
cdef Rule _child(list rules, str letter, double cost)
