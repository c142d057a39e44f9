import cython

from wordseg_lm.decoding.judging.screen cimport Edit
from wordseg_lm.model.edges cimport Edges
from wordseg_lm.model.lexicon cimport Lexicon, Word

cdef int COMMON, LEAF
cdef double NEVER, _NONE, _NO_RIVAL
cdef str _FINAL, _VOWELS, _ARABIC, _ENGLISH, _NATIVE


@cython.final
cdef class EditFeatures:
    cdef object _logit, _score, _roots
    cdef dict _seams
    cdef Edges _edges
    cdef Lexicon _lexicon
    cdef const int[::1] _links
    cdef const float[::1] _values

    @cython.locals(rival=Edit, word=Word, index=Py_ssize_t)
    cpdef list of(self, list words, str letters, Edit edit, list rivals, str recent)
    @cython.locals(both=double)
    cdef double _association(self, Word first, Word second)
    @cython.locals(first=Word, last=Word, rarest=Word)
    cdef list _of_words(self, list words)
    @cython.locals(word=Word, following=Word, whole=Word, index=Py_ssize_t)
    cdef list _of_breaks(self, list words, list others, str letters, list gaps)
    @cython.locals(
        numbers="const float[::1]", places="int[::1]", at=Py_ssize_t, index=Py_ssize_t, count=Py_ssize_t,
        waiting=Py_ssize_t,
    )
    cpdef double log_odds(self, list features)


@cython.locals(word=Word, rarest=Word)
cdef Word _rarest(list words)
cdef str _phrase(list words)
@cython.locals(letter=Py_UCS4)
cdef list _looks(Word word)
