import cython

from wordseg_lm.decoding.labelling.affix_context cimport AffixContext
from wordseg_lm.decoding.line cimport Gap, Line
from wordseg_lm.model.lexicon cimport Lexicon, Word


@cython.final
cdef class PairLabeller:
    cdef readonly object classifier, people, rule_confidence
    cdef Lexicon _lexicon
    cdef AffixContext _context
    cdef bint _is_typed, _has_spacing, _keeps_compounds
    cdef object _model, _words, _weights, _izafat, _bound, _user_bound, _user_compounds, _attestation

    @cython.locals(gap=Gap, first=str, second=str)
    cpdef tuple label(self, Line line, list words, list ends, Py_ssize_t index, bint every)
    cdef bint _is_free_word(self, str affix) except -1
