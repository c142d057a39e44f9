import cython

from wordseg_lm.decoding.judging.screen cimport Edit
from wordseg_lm.decoding.search.lattice cimport Edges
from wordseg_lm.model.lexicon cimport Lexicon, Word

cdef int COMMON, LEAF
cdef double NEVER, _NONE, _NO_RIVAL
cdef str _FINAL


@cython.final
cdef class EditFeatures:
    cdef object _logit, _score, _roots
    cdef dict _seams
    cdef Edges _edges
    cdef Lexicon _lexicon
    cdef const int[::1] _links
    cdef const float[::1] _values

    @cython.locals(rival=Edit, word=Word, index=Py_ssize_t)
    cpdef list of(self, list words, str letters, Edit edit, list rivals, slips, str recent)
    @cython.locals(both=double)
    cdef double _association(self, Word first, Word second)
    @cython.locals(first=Word, last=Word, rarest=Word)
    cdef list _of_words(self, list words)
    @cython.locals(word=Word, following=Word, whole=Word, index=Py_ssize_t)
    cdef list _of_breaks(self, list words, list others, str letters, list gaps)
    @cython.locals(
        numbers="float[::1]", links="const int[::1]", values="const float[::1]", places="int[::1]",
        at=size_t, index=Py_ssize_t, count=Py_ssize_t, waiting=size_t, feature=int,
    )
    cpdef double log_odds(self, list features)


@cython.locals(record=Py_ssize_t, records=Py_ssize_t)
cdef bint _stays_inside(const int[::1] links) except -1
@cython.locals(word=Word, rarest=Word)
cdef Word _rarest(list words)
cdef str _phrase(list words)
@cython.locals(letter=Py_UCS4, vowels=int, arabic=int, english=int, native=int)
cdef list _looks(Word word)
