import cython

cdef double _MAX_STEM_PMI, _MAX_UNSEEN_PRIOR


@cython.final
cdef class AffixContext:
    cdef dict _affixes
    cdef double _prior_weight, _outer_weight, _inner_weight
    cdef object _words, _classifier, _outer, _inner, _neighbours

    @cython.locals(tables=dict, total=double, inner_fit=double, upper_bound=double)
    cpdef logit(self, list words, Py_ssize_t index, bint is_suffix, double threshold)
