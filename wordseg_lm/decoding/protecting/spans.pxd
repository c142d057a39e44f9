import cython

from wordseg_lm.decoding.protecting.languages cimport Languages
from wordseg_lm.decoding.reading cimport Reader


@cython.final
cdef class Protector:
    cdef Reader _reader
    cdef Languages _languages
    cdef object _model, _user_words, _kind
