import cython

from wordseg_lm.decoding.search.candidate cimport Candidate
from wordseg_lm.decoding.search.lattice cimport Arc, Node

@cython.locals(arc=Arc)
cdef list _last_arcs(Node node)

@cython.locals(before=Arc, other=Arc, node=Node)
cdef list _ways_in(list lattice, Arc arc)

@cython.locals(arc=Arc, found=Candidate)
cdef Candidate _candidate(double score, object rest, Py_ssize_t first)

@cython.locals(arc=Arc, top=Arc, tops=dict)
cdef list _best_by_state(Node node)

@cython.locals(
    arc=Arc, top=Arc, node=Node, tops=list, whole=double, visits=double, share=double,
    index=Py_ssize_t, end=Py_ssize_t,
)
cpdef list break_probabilities(list lattice)
