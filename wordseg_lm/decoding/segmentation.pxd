import cython

from wordseg_lm.decoding.line cimport Gap, Line


@cython.final
cdef class Segmentation:
    cdef public Line line
    cdef public list words, ends, decided, replaced
    cdef public Py_ssize_t stop
    cdef public dict settled, spellings, proposals
    cdef public object route, verdict
    cdef dict _labels, _confidences
    cdef bint _has_every_label

    cpdef dict labels(self, bint every=*)
    @cython.locals(gap=Gap, every=bint)
    cdef dict _fixed_separators(self, str level)
    cpdef str text(self, str level)
