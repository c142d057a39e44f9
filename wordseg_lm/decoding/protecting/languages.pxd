import cython

from wordseg_lm.decoding.judging.screen cimport Screen
from wordseg_lm.decoding.line cimport Line
from wordseg_lm.model.lexicon cimport Lexicon, Word

cdef str _SWITCH_POINTS, ALPHABET


@cython.final
cdef class Languages:
    cdef Lexicon _lexicon
    cdef Screen _screen
    cdef bint _is_canonical
    cdef double _expected_word_cost, _expected_letter_cost, _unigram_cost, _max_word_score, _max_context_gain
    cdef double _switch_at_punctuation, _switch
    cdef double _function_word, _article, _rare_spelling, _other_letter

    cdef double _of_cost(self, Word word, double cost)
    cdef double _of_grammar(self, Word word)
    cdef double _of_word(self, Word word)
    cpdef tuple foreignness(self, Word word, str letters, str text)
    cdef double _foreignness_at(self, Line line, Py_ssize_t index)
    @cython.locals(word=Word, start=Py_ssize_t, index=Py_ssize_t)
    cdef bint _may_be_foreign(self, Line line) except -1
    cpdef list foreign(self, Line line)
    cdef list _confirmed(self, Line line, Py_ssize_t first, Py_ssize_t last, list costs)
    @cython.locals(word=Word, token=Word, index=Py_ssize_t, ahead=Py_ssize_t, score=double)
    cdef list _in_context(self, list scores, list tokens, list words)


@cython.locals(score=double, cost=double, inside=double, outside=double, index=Py_ssize_t)
cpdef list best_runs(list scores, list costs)
