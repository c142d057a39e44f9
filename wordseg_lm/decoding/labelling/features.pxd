import cython

from wordseg_lm.model.ngrams cimport NgramModel

cdef double _UNSEEN


@cython.final
cdef class Features:
    cdef NgramModel _words

    cdef double _frequency(self, str word)
    @cython.locals(name=str, members=frozenset)
    cpdef list of_word(self, str word, str side)
    cpdef list of_pair(self, str first, str second)
