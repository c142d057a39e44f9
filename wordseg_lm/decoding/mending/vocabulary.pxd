import cython

from wordseg_lm.model.lexicon cimport Lexicon
from wordseg_lm.model.ngrams cimport NgramModel
from wordseg_lm.model.trie cimport Trie

cdef int NOWHERE, ROOT
cdef dict BITS


@cython.final
cdef class Vocabulary:
    cdef Lexicon lexicon
    cdef Trie trie
    cdef NgramModel words
    cdef dict texts
    cdef float[::1] costs
    cdef float[::1] outlooks
    cdef unsigned long long[::1] following

    @cython.locals(node=cython.longlong, letter=Py_UCS4, bit=cython.ulonglong)
    cdef _add(self, str word, double frequency, double cost)
