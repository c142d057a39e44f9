import cython


@cython.final
cdef class Spelling:
    cdef readonly object score_letters
    cdef double _letter_share, _foreign_share
    cdef list _piece_names
    cdef object _proto, _score_pieces, _score_foreign, _encode

    cpdef double foreign_cost(self, str word)
    @cython.locals(pieces=double, by_letters=double, native=double, foreign=double, smaller=double)
    cpdef double cost(self, str word, letter_cost=*)
