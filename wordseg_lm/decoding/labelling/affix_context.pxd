import cython

from wordseg_lm.decoding.labelling.classifier cimport Classifier
from wordseg_lm.model.ngrams cimport NgramModel

cdef double _RARE_BELOW, _STRONGEST, _NATS, _UNSEEN_AT_MOST

cpdef str neighbour(NgramModel words, str word)
cpdef double stem_fit(NgramModel words, str stem, str inner, bint is_suffix)
cpdef double unseen_prior(double logit)


@cython.final
cdef class AffixContext:
    cdef NgramModel _words
    cdef Classifier _classifier
    cdef dict _affixes, _outer, _inner
    cdef double _prior_weight, _outer_weight, _inner_weight

    @cython.locals(first=str, second=str, known=dict, total=double, fit=double)
    cpdef object logit(self, list words, Py_ssize_t index, bint is_suffix, double least)
