import cython

cdef long long _MOST_CELLS, _NARROWEST_BAND, _LONGEST_RUN, _UNREACHED


@cython.locals(left=str, right=str)
cdef long long _end_of_respaced_run(list reference, list hypothesis, long long row, long long column) except -1
@cython.locals(rows=cython.longlong, columns=cython.longlong)
cdef tuple _band(list reference, list hypothesis)
@cython.locals(
    firsts=list, lasts=list, above=list, costs=list, free_steps=dict, word=str, word_above=str, other=str,
    rows=cython.longlong, columns=cython.longlong, row=cython.longlong, column=cython.longlong,
    first=cython.longlong, last=cython.longlong, first_above=cython.longlong, end=cython.longlong,
    cost=cython.longlong, on_left=cython.longlong, from_above=cython.longlong, diagonal=cython.longlong,
    after_run=cython.longlong,
)
cdef long long _distance(list reference, list hypothesis) except -1
