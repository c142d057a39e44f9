import cython

from wordseg_lm.decoding.line cimport Gap, Line
from wordseg_lm.model.lexicon cimport Word

cdef str ZWNJ
cdef int _NOT_CACHED


@cython.final
cdef class Roles:
    cdef dict _roles
    cdef bytearray _by_node
    cdef bint _has_spacing
    cdef set _pairs

    cdef int _of(self, Word word) except -1
    @cython.locals(
        word=Word, gap=Gap, role=int, seen=int, previous=int, index=Py_ssize_t, start=Py_ssize_t,
        is_unspaced=bint, is_prefix=bint, is_suffix=bint, is_listed=bint, prefix=int, suffix=int,
        function_word=int, first_part=int,
    )
    cpdef tuple scan(self, Line line, list words, list ends)
    cpdef list having(self, int role, list words)


@cython.locals(
    first=Word, second=Word, pairs=dict, as_first=double, as_second=double, pair_weight=double,
    threshold=double,
)
cpdef list may_be_compounds(list words, classifier)
