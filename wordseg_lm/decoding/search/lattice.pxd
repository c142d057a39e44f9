import cython

from wordseg_lm.decoding.gaps.gap cimport Gap
from wordseg_lm.decoding.gaps.row cimport Row
from wordseg_lm.model.edges cimport Edges
from wordseg_lm.model.lexicon cimport Lexicon, Meaning
from wordseg_lm.model.ngrams cimport NgramModel
from wordseg_lm.model.trie cimport Trie

cdef int ABSENT, NOWHERE, PREFIX, ROOT, OUTSIDE, SIDE, _LONGEST_UNKNOWN, _LONGEST_IN_NOISE
cdef unsigned long long _SEVEN_BYTES
cdef double FORBIDDEN, _NONE
cdef Py_UCS4 _BARI_YE
cdef str ARABIC_HEH, BARI_YE, YE, STOP
cdef object State
cdef list _NO_ARCS


@cython.final
cdef class Beam:
    cdef Py_ssize_t width
    cdef double margin, lead, reach


@cython.final
cdef class Arc:
    cdef double score, share, total, visits
    cdef object state
    cdef str word
    cdef Py_ssize_t end
    cdef Arc before


@cython.final
cdef class Node:
    cdef double split, join, unknown_edge, best
    cdef list arcs

    @cython.locals(arc=Arc)
    cdef add(self, double score, object state, Py_ssize_t end, str word, Arc before)


@cython.locals(arc=Arc, other=Arc, ranked=list, found=list, place=Py_ssize_t)
cdef list _survivors(list arcs, double least, Py_ssize_t width)


@cython.final
cdef class Searcher:
    cdef Lexicon lexicon
    cdef NgramModel words
    cdef Edges edges
    cdef double edge_weight, edge_bias, unknown_base, unknown_rate, unknown_in_context

    @cython.locals(search=_Search)
    cpdef list search(self, Row row, Py_ssize_t first, Py_ssize_t last, Beam beam)


@cython.final
cdef class _Search:
    cdef Searcher shared
    cdef Beam beam
    cdef Trie trie
    cdef list units, nodes, live
    cdef double leader
    cdef Py_ssize_t leader_end, furthest

    @cython.locals(
        gap=Gap, node=Node, unit=str, letters=str, window=cython.ulonglong, code=cython.uint,
        read=Py_ssize_t, position=Py_ssize_t, index=Py_ssize_t,
    )
    cdef lay_out(self, Row row, Py_ssize_t first)
    @cython.locals(node=Node, unknown=double, top=double, calls=Py_ssize_t, start=Py_ssize_t, arcs=list)
    cdef run(self, object state)
    @cython.locals(node=Node, end=Py_ssize_t)
    cdef find_leader(self, Py_ssize_t start)
    @cython.locals(node=Node, unit=str, end=Py_ssize_t, place=cython.longlong, previous=cython.longlong)
    cdef add_known_words(self, Py_ssize_t start, list arcs)
    @cython.locals(node=Node, arc=Arc, meaning=Meaning, score=double)
    cdef add_word(self, Py_ssize_t start, Py_ssize_t end, long long place, double cost, list arcs)
    @cython.locals(key=str)
    cdef str key(self, Py_ssize_t start, Py_ssize_t end)
    @cython.locals(
        first=Node, last=Node, arc=Arc, meaning=Meaning, score=double, top=double, cost=double,
        position=Py_ssize_t, length=Py_ssize_t, index=Py_ssize_t, is_unknown=bint,
    )
    cdef double add_unknown_words(self, Py_ssize_t end, Py_ssize_t longest)
