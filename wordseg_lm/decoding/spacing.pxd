import cython

@cython.locals(gaps=list, typed=list, index=Py_ssize_t)
cpdef dict word_separators(line, list ends)

@cython.locals(
    text=str, gaps=list, starts=list, done=Py_ssize_t, start=Py_ssize_t, following=Py_ssize_t, index=Py_ssize_t,
)
cpdef str written(line, dict separators, dict spellings, Py_ssize_t first, Py_ssize_t last)
