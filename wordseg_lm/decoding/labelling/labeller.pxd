import cython

from wordseg_lm.decoding.labelling.pairs cimport PairLabeller
from wordseg_lm.decoding.labelling.roles cimport Roles
from wordseg_lm.decoding.line cimport Line

cdef int _LABELLED_ALONE


@cython.final
cdef class Labeller:
    cdef readonly object classifier
    cdef readonly dict seams
    cdef PairLabeller _pairs
    cdef Roles _roles
    cdef bint _keeps_affix_spaces, _keeps_compounds
    cdef object _lexicon, _ngrams, _attached, _seam_labels, __weakref__

    @cython.locals(roles_seen=int)
    cpdef dict label(self, Line line, list words, list ends, bint every)
