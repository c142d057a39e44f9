import cython

from wordseg_lm.model.ngrams cimport NgramModel
from wordseg_lm.model.spelling cimport Spelling
from wordseg_lm.model.trie cimport Trie

cdef int ABSENT, COMMON, NOWHERE, PREFIX, RARE, ROOT
cdef Py_ssize_t _SHORTEST_STEM, _USUAL_LENGTH
cdef tuple _ENDINGS, _VERB_ENDINGS, _CAUSATIVE_FORMS
cdef str ARABIC_HEH


@cython.final
cdef class Meaning:
    cdef readonly str word
    cdef readonly double cost


@cython.final
cdef class Lexicon:
    cdef readonly Trie trie
    cdef NgramModel _words
    cdef Spelling _spelling
    cdef dict _costs
    cdef double _unknown, _base, _rate
    cdef set _own
    cdef object _by_key
    cdef list _by_node

    cpdef bint has(self, str word) except -1
    cpdef bint lists(self, str word) except -1
    cpdef int loose_entry(self, str key) except -9
    cpdef bint may_cost_under(self, str key, double limit) except -1
    cpdef double frequency(self, str key)
    cpdef Meaning look_up(self, str key)
    cpdef Meaning at_node(self, long long node)
    cpdef Meaning keep_at(self, long long node, str key)
    @cython.locals(ending=str)
    cdef bint _is_inflected(self, str key) except -1
    cpdef Meaning _meaning(self, str key)
    cpdef double quick_cost(self, str key)
    @cython.locals(cost=double)
    cdef double _cost(self, str key, bint by_letters)


cdef class LooseTrie(Trie):
    cdef Lexicon _lexicon
    cdef list _keys, _found

    cpdef long long step(self, long long node, str text) except -2
    cpdef int entry_at(self, long long node) except -9
