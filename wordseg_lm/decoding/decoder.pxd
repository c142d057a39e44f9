import cython

from wordseg_lm.decoding.context cimport Context
from wordseg_lm.decoding.gaps.reader cimport RowReader
from wordseg_lm.decoding.gaps.row cimport Row
from wordseg_lm.decoding.gaps.typed cimport Doubts
from wordseg_lm.decoding.labelling.labeller cimport Labeller
from wordseg_lm.decoding.passage cimport Passage
from wordseg_lm.decoding.search.candidate cimport Candidate
from wordseg_lm.decoding.search.lattice cimport Beam, Searcher
from wordseg_lm.decoding.search.names cimport Names

cdef int FOREIGN, LITERAL, LONE_LETTERS, NOT_WORD, URDU


cdef class Decoder:
    cdef readonly object model, options
    cdef str _level, _kind
    cdef Decoder _trusting
    cdef RowReader _reader
    cdef Doubts _doubts
    cdef Searcher _searcher
    cdef Names _names
    cdef Labeller _labeller
    cdef Beam _narrow, _wide
    cdef object _chooser, _recognised
    cdef double _least
    cdef bint _by_lattice_alone, _has_ligatures, _shows_compounds, _is_direct

    cpdef str text(self, str line, Context before=*)
    cdef bint _is_reversed(self, Passage passage, str text) except -1
    cdef Row _read(self, str text)
    @cython.locals(decoder=Decoder)
    cdef Passage _decode(self, str text, Context before, bint every_label, bint confidence)
    @cython.locals(first=Py_ssize_t, last=Py_ssize_t, stretches=list)
    cdef Passage _decode_row(self, Row row, str text, Context before, bint every_label, bint confidence)
    cdef Candidate _best(self, Row row, Py_ssize_t first, Py_ssize_t last)
    cdef _weigh(self, Passage passage, list stretches)
