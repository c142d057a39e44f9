import cython

from wordseg_lm.decoding.passage cimport Passage
from wordseg_lm.writing.tokens cimport Annotation

@cython.locals(passage=Passage, annotation=Annotation, kind=str, start=Py_ssize_t, end=Py_ssize_t)
cpdef str record_fields(decoder, str line, before)
