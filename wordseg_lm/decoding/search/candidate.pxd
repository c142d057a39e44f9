import cython


@cython.final
cdef class Candidate:
    cdef readonly double score
    cdef readonly list ends, words
    cdef readonly frozenset bound
