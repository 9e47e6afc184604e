"""Arrays that numpy saved. Nothing is unpickled."""

from __future__ import annotations

import io
import math
import warnings
from collections.abc import Iterator

import numpy as np
from numpy.lib import format as npy

from brandt.errors import InputError
from brandt.formats.reading.grid import Square, check_size
from brandt.formats.reading.readers import records


def grids(data: bytes) -> Iterator[Square]:
    file = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            header = npy.read_array_header_1_0 if npy.read_magic(file)[0] == 1 else npy.read_array_header_2_0
            shape, by_columns, dtype = header(file)
    except Exception:  # The header is Python source, and fails in as many ways.
        raise InputError("this is not a whole .npy file; save it again with numpy.save") from None
    if dtype.kind not in "iufU" or not dtype.itemsize:
        raise InputError(f"the array holds {dtype.name} values; save whole numbers, with astype(int)")
    if len(shape) not in (2, 3) or shape[-1] != shape[-2] or shape[0] < 1:
        raise InputError(f"the array has shape {shape}; a table is n by n, and k tables are k by n by n")
    check_size(shape[-1])
    count, held = math.prod(shape), (len(data) - file.tell()) // dtype.itemsize
    if held != count:
        raise InputError(f"the header promises {count:,} entries, and the file has {held:,}; save it again")
    array = np.frombuffer(data, dtype, count, file.tell())
    if dtype.kind == "U" and array.view(dtype.str[0] + "u4").max() > 0x10FFFF:
        raise InputError("the array's text is damaged; save it again")
    squares = array.reshape(shape, order="F" if by_columns else "C")
    return map(records.of_rows, squares if len(shape) == 3 else [squares])
