import cython

cdef str START, STOP


@cython.final
cdef class NgramModel:
    cdef readonly object kenlm, no_context, sentence_start, score_word
    cdef readonly int order
    cdef object _score, _last, _frequencies

    cpdef double phrase(self, str tokens)
    cpdef bint knows(self, str word) except -1
    cpdef double frequency(self, str word)
    cpdef double association(self, str first, str second)
