import cython

from wordseg_lm.model.lexicon cimport Lexicon
from wordseg_lm.model.ngrams cimport NgramModel
from wordseg_lm.model.trie cimport Trie

cdef int ABSENT, COMMON, NOWHERE, PREFIX, ROOT, _LONGEST_WORD, _LONGEST_PAIR, _SHORTEST_RUN
cdef double _NEVER, _LEAST_GAIN, _USUAL
cdef str ARABIC_HEH, BARI_YE, NEVER_FIRST
cdef dict _ENDINGS
cdef tuple _LETTERS
cdef list _NO_CUTS

cpdef int ending(str letter) except -1


@cython.final
cdef class Word:
    cdef readonly str key, text
    cdef readonly double cost, frequency
    cdef readonly int entry, seam
    cdef int ending
    cdef long long node
    cdef list cuts, heads
    cdef Word rest_1, rest_2, rest_3
    cdef double nearest


@cython.locals(word=Word, letters=str)
cpdef str letters_of(list words)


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
    cdef Word met(self, long long node)
    @cython.locals(word=Word)
    cdef Word at(self, long long node, str key)
    @cython.locals(word=Word)
    cpdef Word _new(self, str key)
    cdef Word if_likely(self, str key, double least)
    cdef bint joins_at(self, str key, Py_ssize_t at) except -1
    @cython.locals(at=Py_ssize_t, node=cython.longlong)
    cdef Word _listed(self, str key, Py_ssize_t start, Py_ssize_t end)
    @cython.locals(word=Word, cost=double)
    cpdef double score(self, list words)
    @cython.locals(size=Py_ssize_t, head=Word, node=cython.longlong, key=str)
    cdef analyse(self, Word word)
    @cython.locals(at=Py_ssize_t, first=Word, second=Word)
    cdef list _ways_to_cut(self, Word word)
    cdef bint _may_be_run(self, Word word) except -1
    @cython.locals(end=Py_ssize_t, part=Word)
    cdef bint _has_words(self, str key, Py_ssize_t start, int before, double least) except -1
    @cython.locals(at=Py_ssize_t, letter=str, node=cython.longlong, best=double)
    cdef double nearest(self, Word word)
    @cython.locals(at=Py_ssize_t)
    cdef double _with(self, str key, Py_ssize_t start, str letters, Py_ssize_t end, long long node)
