import cython

from wordseg_lm.decoding.judging.proposals cimport Edit
from wordseg_lm.decoding.judging.words cimport Word, Words, ending, letters_of
from wordseg_lm.decoding.labelling.classifier cimport Classifier
from wordseg_lm.model.edges cimport Edges
from wordseg_lm.model.ngrams cimport NgramModel


@cython.final
cdef class Features:
    cdef NgramModel _ngrams
    cdef Classifier _classifier
    cdef Edges _edges
    cdef Words _words

    @cython.locals(rival=Edit, word=Word, margin=double, index=Py_ssize_t)
    cpdef list of(self, list line, Edit edit, list rivals)
    @cython.locals(word=Word, following=Word, rarest=Word, whole=Word, place=Py_ssize_t, index=Py_ssize_t)
    cdef _describe(self, list found, list words, list others, str before, str after)
