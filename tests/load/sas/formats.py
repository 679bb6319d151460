"""Writes formats.sas7bcat with the ReadStat library, since no Python or R package writes one.

Run it from this folder, where the library is installed.
"""

import ctypes as c
from ctypes.util import find_library
from pathlib import Path

DOUBLE = 5

if __name__ == "__main__":
    library, parts = c.CDLL(find_library("readstat")), []
    library.readstat_writer_init.restype = library.readstat_add_label_set.restype = c.c_void_p

    @c.CFUNCTYPE(c.c_ssize_t, c.c_void_p, c.c_size_t, c.c_void_p)
    def keep(data, size, _):
        parts.append(c.string_at(data, size))
        return size

    writer = c.c_void_p(library.readstat_writer_init())
    library.readstat_set_data_writer(writer, keep)
    labels = c.c_void_p(library.readstat_add_label_set(writer, DOUBLE, b"SEXF"))
    for value, label in {1: b"Male", 2: b"Female"}.items():
        library.readstat_label_double_value(labels, c.c_double(value), label)
    library.readstat_begin_writing_sas7bcat(writer, None)
    library.readstat_end_writing(writer)
    Path("formats.sas7bcat").write_bytes(b"".join(parts))
