import cython

cdef int ABSENT, NOWHERE, PREFIX, ROOT


cdef class Trie:
    cdef Py_ssize_t _size
    cdef const int[::1] _cells
    cdef dict _added_children, _added_entries
    cdef bint _is_extended

    @cython.final
    @cython.locals(child=cython.longlong)
    cdef long long child(self, long long node, long long code) except -2
    @cython.locals(letter=Py_UCS4)
    cpdef long long step(self, long long node, str text) except -2
    cpdef int entry_at(self, long long node) except -9
    cpdef int entry(self, str key) except -9
