import cython


@cython.final
cdef class Context:
    cdef str _whole
    cdef Py_ssize_t _end
    cdef public object hints

    cpdef str last(self, Py_ssize_t size)


@cython.locals(line=str, ending=str, position=Py_ssize_t)
cpdef list lines_in_context(str text, str before=*)
