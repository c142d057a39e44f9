import cython

from wordseg_lm.decoding.gaps.gap cimport Gap
from wordseg_lm.decoding.gaps.row cimport Row
from wordseg_lm.decoding.search.candidate cimport Candidate
from wordseg_lm.model.edges cimport Edges
from wordseg_lm.model.lexicon cimport Lexicon, Meaning
from wordseg_lm.model.ngrams cimport NgramModel
from wordseg_lm.model.trie cimport Trie

cdef int ABSENT, NOWHERE, PREFIX, ROOT, OUTSIDE, SIDE, _LONGEST_UNKNOWN, _LONGEST_IN_NOISE
cdef unsigned long long _SEVEN_BYTES
cdef double FORBIDDEN, _NONE
cdef Py_UCS4 _BARI_YE
cdef str ARABIC_HEH, BARI_YE, YE
cdef object State


@cython.final
cdef class Beam:
    cdef Py_ssize_t width
    cdef double margin, lead, reach


@cython.final
cdef class Arc:
    cdef readonly double score
    cdef public double share, total, visits
    cdef readonly object state
    cdef readonly str word
    cdef readonly Py_ssize_t end
    cdef readonly Arc before
    cdef Arc next, next_kept


@cython.final
cdef class Node:
    cdef double split, join, unknown_edge, best
    cdef Arc top
    cdef readonly list arcs


@cython.locals(last=Arc, arc=Arc, other=Arc, count=Py_ssize_t)
cdef _keep_survivors(Arc top, double least, Py_ssize_t width)


@cython.final
cdef class Searcher:
    cdef Lexicon lexicon
    cdef NgramModel words
    cdef Edges edges
    cdef double edge_weight, edge_bias, unknown_base, unknown_rate, unknown_in_context
    cdef list _idle

    @cython.locals(search=_Search, node=Node, arc=Arc, found=Candidate)
    cpdef Candidate best(self, Row row, Py_ssize_t first, Py_ssize_t last, Beam beam)
    @cython.locals(search=_Search, node=Node, arc=Arc)
    cpdef list search(self, Row row, Py_ssize_t first, Py_ssize_t last, Beam beam)


@cython.final
cdef class _Search:
    cdef Searcher shared
    cdef object score_word
    cdef Beam beam
    cdef Trie trie
    cdef list units, nodes, arcs, live
    cdef Arc origin
    cdef double leader
    cdef Py_ssize_t used, leader_end, furthest

    @cython.locals(arc=Arc)
    cdef Arc spare_arc(self)
    @cython.locals(node=Node, above=Arc)
    cdef keep(self, Arc arc, double score, Py_ssize_t end, str word, Arc before)
    @cython.locals(
        gap=Gap, node=Node, unit=str, letters=str, window=cython.ulonglong, code=cython.uint,
        read=Py_ssize_t, position=Py_ssize_t, index=Py_ssize_t,
    )
    cdef lay_out(self, Row row, Py_ssize_t first)
    @cython.locals(node=Node, arc=Arc, unit=str, unknown=double, top=double, calls=Py_ssize_t, start=Py_ssize_t)
    cdef run(self, Row row, Py_ssize_t first, Py_ssize_t last, Beam beam)
    @cython.locals(node=Node, end=Py_ssize_t)
    cdef find_leader(self, Py_ssize_t start)
    @cython.locals(node=Node, unit=str, end=Py_ssize_t, place=cython.longlong, previous=cython.longlong)
    cdef add_known_words(self, Py_ssize_t start, Arc top)
    @cython.locals(node=Node, arc=Arc, new=Arc, meaning=Meaning, score=double)
    cdef add_word(self, Py_ssize_t start, Py_ssize_t end, long long place, double cost, Arc top)
    @cython.locals(key=str)
    cdef str key(self, Py_ssize_t start, Py_ssize_t end)
    @cython.locals(
        first=Node, last=Node, arc=Arc, new=Arc, unit=str, meaning=Meaning, score=double, top=double, cost=double,
        position=Py_ssize_t, length=Py_ssize_t, index=Py_ssize_t, is_unknown=bint,
    )
    cdef double add_unknown_words(self, Py_ssize_t end, Py_ssize_t longest)
