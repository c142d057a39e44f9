import cython

from wordseg_lm.model.lexicon cimport Lexicon
from wordseg_lm.model.ngrams cimport NgramModel
from wordseg_lm.model.trie cimport Trie

cdef int ABSENT, COMMON, NOWHERE, PREFIX, ROOT, _LONGEST_PAIR, _SHORTEST_RUN
cdef double _LEAST_GAIN, _USUAL
cdef str ALPHABET, ARABIC_HEH, BARI_YE, NEVER_FIRST
cdef dict _ENDINGS

cpdef int ending(str letter) except -1


@cython.final
cdef class Word:
    cdef readonly str key, text
    cdef readonly double cost, frequency
    cdef readonly int entry, seam
    cdef int ending
    cdef long long node
    cdef list cuts, heads, rests
    cdef double nearest


@cython.final
cdef class Words:
    cdef Lexicon _lexicon
    cdef Trie _trie
    cdef NgramModel _ngrams
    cdef set _own
    cdef dict _seams
    cdef object _search, _unlisted
    cdef list _by_node
    cdef double _unknown

    cpdef Word of(self, str key)
    @cython.locals(word=Word)
    cdef Word at(self, long long node, str start, str rest)
    @cython.locals(word=Word)
    cpdef Word _new(self, str key)
    cdef Word if_likely(self, str key, double least)
    cdef bint joins_at(self, str key, Py_ssize_t at) except -1
    cdef Word _listed(self, str key)
    @cython.locals(word=Word, cost=double)
    cpdef double score(self, list words)
    @cython.locals(size=Py_ssize_t)
    cdef analyse(self, Word word)
    @cython.locals(at=Py_ssize_t, first=Word, second=Word)
    cdef list _ways_to_cut(self, Word word)
    @cython.locals(at=Py_ssize_t, letter=Py_UCS4, node=cython.longlong, best=double, start=str, rest=str, after=str)
    cdef double nearest(self, Word word)
    cdef double _frequency(self, long long node, str start, str rest)
