"""What the C types of ``_kernels.pyx`` are in plain Python.

Kernels keep every integer within its C type and divide no negative number, so
both forms give the same results.
"""

from typing import TYPE_CHECKING, Any, TypeAlias

Long: TypeAlias = int  # 64 bits
Bool: TypeAlias = int
Ints: TypeAlias = memoryview  # a pointer to 32-bit integers
Longs: TypeAlias = memoryview
Flags: TypeAlias = memoryview  # a pointer to numpy's bools
if TYPE_CHECKING:
    Doubles: TypeAlias = memoryview[float]
else:
    Doubles = memoryview


def _as_it_is(view: Any) -> Any:
    return view


as_ints = as_longs = as_flags = as_doubles = _as_it_is
