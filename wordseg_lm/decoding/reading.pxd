import cython

from wordseg_lm.decoding.line cimport Line
from wordseg_lm.model.lexicon cimport Lexicon, Word

cdef int NOWHERE, ROOT, _SIDES, _EDGE
cdef unsigned int _SPACE, _ZWNJ
cdef bytes _BEGINNINGS, _ENDINGS
cdef dict CLASSES, STAND_INS
cdef str _SEPARATORS


@cython.final
@cython.no_gc
cdef class TokenPiece:
    cdef str separator, letters
    cdef tuple gaps, widths, foreignness
    cdef int beginning, ending
    cdef Word word
    cdef TokenPiece next


@cython.final
cdef class Reader:
    cdef object _table, _foreignness, _tokens
    cdef Lexicon _lexicon
    cdef bint _is_typed, _may_displace_spaces
    cdef list _usual_gaps

    @cython.locals(
        piece=TokenPiece, side=int, start=Py_ssize_t, end=Py_ssize_t, done=Py_ssize_t, size=Py_ssize_t,
    )
    cpdef Line read(self, str text, context=*, base=*)
    @cython.locals(at=Py_ssize_t, first=Py_ssize_t, code=cython.uint, ending=size_t, spaces=size_t, node=int)
    cdef (int, Py_ssize_t) _add_plain_words(self, Line line, int side, Py_ssize_t end)
    cdef _add_piece(self, Line line, int side, str separator, TokenPiece piece)
    @cython.locals(slot=Py_ssize_t)
    cdef _gap(self, int before, str separator, int after)
    @cython.locals(piece=TokenPiece, index=Py_ssize_t)
    cpdef TokenPiece _split_token(self, str token)
    @cython.locals(piece=TokenPiece, word=Word)
    cdef TokenPiece _make_piece(self, str text, str letters, list gaps, list widths)
    cdef TokenPiece _atom(self, str kind, str text)
    @cython.locals(
        folded=str, letter=str, side=int, start=Py_ssize_t, end=Py_ssize_t, index=Py_ssize_t, code=int,
    )
    cpdef TokenPiece _letter_run(self, str separator, str text)


cdef bint _is_urdu_letter(unsigned int code) except -1
@cython.locals(end=Py_ssize_t)
cdef Py_ssize_t _punctuation_end(str text, Py_ssize_t start) except -1
@cython.locals(end=Py_ssize_t)
cdef Py_ssize_t _token_end(str text, Py_ssize_t start) except -1
