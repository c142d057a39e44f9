import cython

from wordseg_lm.decoding.gaps.row cimport Cell, Row
from wordseg_lm.decoding.judging.words cimport Word, Words

cdef str COMMA, LATIN, NUMBER


@cython.final
cdef class Languages:
    cdef object _model, _search
    cdef Words _words
    cdef double _by_word, _by_letter, _context, _most, _rare_spelling, _other_letter, _edge, _switch

    @cython.locals(cell=Cell, run=double, is_suspect=bint)
    cpdef list foreign(self, Row row)
    cdef _meet(self, Cell cell)
    @cython.locals(part=Word, parts=list, least=double, strangeness=double)
    cdef double _of_parts(self, Word word)
    cdef double _of_cost(self, str word, double cost)
    cdef double _of_letters(self, Cell cell)
    @cython.locals(cell=Cell)
    cdef list _passages(self, Row row)


cdef bint _is_edge(Cell cell) except -1
@cython.locals(outside=double, inside=double, score=double, index=Py_ssize_t)
cpdef list best_runs(list scores, list costs)
