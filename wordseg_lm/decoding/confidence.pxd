import cython

from wordseg_lm.decoding.gaps.gap cimport Gap
from wordseg_lm.decoding.passage cimport Passage

cdef double FORBIDDEN, _LEAST

cpdef double rounded(double probability)

@cython.locals(
    gap=Gap, index=Py_ssize_t, following=Py_ssize_t, is_break=bint, has_spaces=bint,
    slope=double, intercept=double, probability=double, confidence=double,
)
cpdef list confidences(Passage passage, list probabilities, weights, kind, str level)
