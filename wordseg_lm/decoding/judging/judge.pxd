import cython

from wordseg_lm.decoding.gaps.row cimport Cell, Row
from wordseg_lm.decoding.judging.features cimport Features
from wordseg_lm.decoding.judging.proposals cimport Edit, Proposer
from wordseg_lm.decoding.judging.words cimport Word, Words
from wordseg_lm.model.trees cimport Trees


@cython.final
cdef class Verdict:
    cdef readonly list words, accepted, refused
    cdef readonly Py_ssize_t slips
    cdef readonly double shift, boldness


@cython.final
cdef class Judge:
    cdef readonly Words words
    cdef readonly Features features
    cdef readonly object classifier
    cdef Proposer _proposer
    cdef Trees _trees
    cdef double _imagined, _threshold, _rate_weight, _most_shift, _fitted_rate

    @cython.locals(cell=Cell)
    cpdef list tokens(self, Row row)
    @cython.locals(edit=Edit, word=Word, index=Py_ssize_t, place=Py_ssize_t)
    cpdef list proposed(self, Row row, list line, Py_ssize_t start, Py_ssize_t end, double least)
    @cython.locals(edit=Edit)
    cdef list _weighed(self, Row row, list line, Py_ssize_t start, Py_ssize_t end, double least)
    @cython.locals(edit=Edit, best=Edit, verdict=Verdict)
    cpdef Verdict decide(self, Row row, history)
    @cython.locals(edit=Edit)
    cpdef reconsider(self, Row row, Verdict verdict)


@cython.locals(word=Word)
cdef list _breaks(list words, Py_ssize_t place)
@cython.locals(edit=Edit, other=Edit)
cdef list _compatible(list edits, double least)
@cython.locals(edit=Edit)
cdef tuple _apply(Verdict verdict, list edits)
