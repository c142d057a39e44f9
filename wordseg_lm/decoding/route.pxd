import cython

from wordseg_lm.decoding.gaps.reader cimport RowReader
from wordseg_lm.decoding.gaps.row cimport Row
from wordseg_lm.decoding.judging.judge cimport Judge, Verdict
from wordseg_lm.decoding.judging.words cimport Word
from wordseg_lm.decoding.labelling.labeller cimport Labeller
from wordseg_lm.decoding.passage cimport Passage
from wordseg_lm.decoding.search.lattice cimport Beam, Searcher


@cython.final
cdef class Route:
    cdef readonly object kind, ranking
    cdef readonly RowReader reader
    cdef readonly Labeller labeller
    cdef readonly bint is_judged
    cdef Searcher _searcher
    cdef Beam _beam
    cdef bint _is_ranked, _shows_seams

    cpdef Passage searched(self, Row row)
    @cython.locals(word=Word, place=Py_ssize_t)
    cpdef Passage judged(self, Row row, Judge judge, history, int detail)
