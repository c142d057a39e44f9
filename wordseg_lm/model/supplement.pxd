import cython

cdef bytes _LETTER_INDEXES
cdef unsigned int _SOURCES_SHIFT, _BAND_SHIFT, _BASE_SHIFT
cdef double _TOP_BAND, _BAND_WIDTH


@cython.final
cdef class Supplement:
    cdef const unsigned int[::1] _cells
    cdef size_t _size
    cdef readonly unsigned int start

    @cython.locals(place=cython.uint, index=size_t)
    cpdef unsigned int follow(self, unsigned int cell, unsigned int code) noexcept
    @cython.locals(cell=cython.uint, letter=Py_UCS4)
    cpdef unsigned int find(self, str word)


cpdef int sources_of(unsigned int cell) noexcept
cpdef double log_probability_of(unsigned int cell) noexcept
