import cython

from wordseg_lm.decoding.labelling.affix_context cimport AffixContext
from wordseg_lm.decoding.labelling.classifier cimport Classifier
from wordseg_lm.decoding.passage cimport Passage
from wordseg_lm.model.lexicon cimport Lexicon
from wordseg_lm.model.ngrams cimport NgramModel

cdef double FUNCTION_WORD
cdef frozenset FUNCTION_WORDS
cdef str ZWNJ


@cython.final
cdef class PairLabeller:
    cdef readonly Classifier classifier
    cdef readonly frozenset people
    cdef readonly double by_rule
    cdef object _model, _weights
    cdef Lexicon _lexicon
    cdef NgramModel _words
    cdef AffixContext _context
    cdef bint _typed, _spaced, _trusts_judge
    cdef frozenset _izafat
    cdef set _bound, _own_bound, _own_compounds

    cpdef double seam_probability(self, str first, str second)
    @cython.locals(first=str, second=str, end=Py_ssize_t)
    cpdef tuple label(self, Passage passage, Py_ssize_t index)
    @cython.locals(first=str)
    cdef str _solid_spelling(self, list words, Py_ssize_t index)
    cdef double _of_zwnj(self, Passage passage, Py_ssize_t index)
    cdef bint _has_function_word(self, str first, str second) except -1
