from wordseg_lm.decoding.judging.features cimport EditFeatures
from wordseg_lm.decoding.judging.screen cimport Proposal, Screen
from wordseg_lm.model.trees cimport Trees


cdef class Judge:
    cdef Screen _screen
    cdef EditFeatures _features
    cdef Trees _trees
    cdef bint _keeps_spellings
    cdef readonly object _weights
    cdef object _protector, _lexicon, _slips_by_text


cdef bint _avoids(Proposal edit, set gaps) except -1
