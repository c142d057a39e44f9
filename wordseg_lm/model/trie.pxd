import cython

cdef int ABSENT, NOWHERE, PREFIX, ROOT
cdef long long OTHER_LETTER_BIT
cdef str ALPHABET


@cython.final
cdef class Trie:
    cdef Py_ssize_t _size
    cdef const int[::1] _cells
    cdef dict _added_children, _added_entries
    cdef bint _is_extended

    @cython.locals(child=cython.longlong)
    cpdef inline int child(self, long long node, long long code) except -2
    cdef int _extra_child(self, long long node, long long code) except -2
    @cython.locals(mask=cython.longlong, bit=cython.longlong)
    cdef long long next_letters(self, long long node) except 0
    cpdef int walk(self, long long node, str text, Py_ssize_t start, Py_ssize_t end) except -2
    cpdef int entry_at(self, long long node) except -9
    cpdef int entry(self, str key) except -9
