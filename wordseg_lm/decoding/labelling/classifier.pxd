import cython

from wordseg_lm.decoding.labelling.features cimport Features

cdef double _GATE

cpdef double sigmoid(double logit)


@cython.final
cdef class Classifier:
    cdef Features _features
    cdef dict _weights, _pairs
    cdef object _before, _after
    cdef double _bias

    @cython.locals(total=double)
    cdef double _sum(self, list features)
    @cython.locals(before=double, after=double)
    cdef double _alone(self, str first, str second)
    cpdef bint is_likely(self, str first, str second) except -1
    cpdef double logit(self, str first, str second)
