# cython: language_level=3, infer_types=True, cdivision=True, binding=False
# cython: auto_pickle=False, freethreading_compatible=True
"""The head of the extension. `build` includes each kernel after it."""

from libc.stdint cimport int32_t, int64_t, uint8_t

cdef extern from "Python.h":
    Py_buffer* PyMemoryView_GET_BUFFER(object view) noexcept

ctypedef int64_t Long
ctypedef bint Bool
ctypedef int32_t* Ints
ctypedef int64_t* Longs
ctypedef uint8_t* Flags
ctypedef double* Doubles

cdef inline Ints as_ints(view) noexcept:
    return <Ints>PyMemoryView_GET_BUFFER(view).buf

cdef inline Longs as_longs(view) noexcept:
    return <Longs>PyMemoryView_GET_BUFFER(view).buf

cdef inline Flags as_flags(view) noexcept:
    return <Flags>PyMemoryView_GET_BUFFER(view).buf

cdef inline Doubles as_doubles(view) noexcept:
    return <Doubles>PyMemoryView_GET_BUFFER(view).buf
