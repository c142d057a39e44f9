import cython

@cython.locals(gaps=list, typed=list, index=Py_ssize_t)
cpdef dict word_separators(line, list ends)

@cython.locals(
    text=str, gaps=list, starts=list, done=Py_ssize_t, start=Py_ssize_t, following=Py_ssize_t, index=Py_ssize_t,
)
cpdef str written(line, dict separators, dict spellings, Py_ssize_t first, Py_ssize_t last)

@cython.locals(gaps=list, separator=str)
cpdef list token_ends(line, dict separators, Py_ssize_t stop)

@cython.locals(
    text=str, gaps=list, starts=list, offsets=list, first=Py_ssize_t, last=Py_ssize_t, start=Py_ssize_t, end=Py_ssize_t,
)
cpdef list spans(line, list ends, Py_ssize_t base)
