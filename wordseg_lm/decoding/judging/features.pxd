import cython

from wordseg_lm.decoding.judging.screen cimport Proposal
from wordseg_lm.model.edges cimport Edges
from wordseg_lm.model.lexicon cimport Lexicon, Word
from wordseg_lm.model.supplement cimport Supplement, log_probability_of, sources_of

cdef int COMMON, INFLECTED, LISTED, TRANSLITERATED
cdef double LOG_PROBABILITY_FLOOR, _NOT_APPLICABLE, _NO_RIVAL, _SURELY_A_WORD
cdef str _FINAL_LETTERS


@cython.final
cdef class EditFeatures:
    cdef object _logit, _score, _foreign_cost
    cdef dict _seams
    cdef Edges _edges
    cdef Lexicon _lexicon

    @cython.locals(rival=Proposal, word=Word, index=Py_ssize_t)
    cpdef list of(self, list words, str letters, Proposal edit, list rivals, slips, str recent)
    @cython.locals(
        supplement=Supplement, rarest=Word, word=Word, unvouched=int, all_transliterated=bint,
        cell=cython.uint,
    )
    cdef list _in_supplement(self, list words)
    @cython.locals(word=Word, gain=double, gain_in_pmi=double)
    cdef list _by_clusters(self, Proposal edit, Word before, list old, Word after)
    @cython.locals(index=Py_ssize_t, inside=double, left=double, right=double)
    cdef list _cluster_pmis(self, Word before, list words, Word after)
    @cython.locals(both=double)
    cdef double _pmi(self, Word first, Word second)
    @cython.locals(first=Word, last=Word, rarest=Word)
    cdef list _of_words(self, list words)
    @cython.locals(word=Word, following=Word, whole=Word, index=Py_ssize_t)
    cdef list _of_breaks(self, list words, list others, str letters, list gaps)


@cython.locals(word=Word, rarest=Word)
cdef Word _rarest(list words)
cdef str _phrase(list words)
@cython.locals(letter=Py_UCS4, vowels=int, arabic=int, english=int, native=int)
cdef list _spelling_features(Word word)
