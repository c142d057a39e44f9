import cython


@cython.final
@cython.no_gc
cdef class Context:
    cdef public str line, ending, text
    cdef public Py_ssize_t start
    cdef public object hints, spans

    cpdef str before(self, Py_ssize_t size)
