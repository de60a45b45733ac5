"""Numbers and arrays, on their way to the native layer and back."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Number: TypeAlias = "float | Fraction | Decimal | str | np.integer[Any] | np.floating[Any]"
FilePath: TypeAlias = "str | PathLike[str]"
Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]


class Array(Protocol):
    """A NumPy array, a pandas series, or the like."""

    def __array__(self) -> NDArray[Any]: ...


Numbers: TypeAlias = "Sequence[Number | None] | Array"


Packing: TypeAlias = Literal["float64", "int64", "items"]

# One copy of a whole array would spend its time on touching fresh memory.
_BLOCK = 1 << 13


def _blocks(array: NDArray[Any], packing: Packing) -> tuple[object, Packing]:
    firsts = range(0, len(array), _BLOCK)
    return (np.asarray(array[first : first + _BLOCK], packing).tobytes() for first in firsts), packing


def column(values: Numbers, name: str) -> tuple[object, Packing]:
    """Give an array's memory, in blocks, where that holds it exactly, or else its items."""
    if isinstance(values, bytes):
        raise ValueError(f"{name}: it must be a sequence of numbers, not bytes")
    # NumPy would round a list that mixes floats and long integers.
    if not hasattr(values, "__array__"):
        return values, "items"
    array = np.asanyarray(values)
    if array.ndim != 1:
        raise ValueError(f"{name}: it must have one dimension, but its shape is {array.shape}")
    if array.dtype.kind in "mM":
        raise ValueError(f"{name}: it must hold numbers, not times")
    if getattr(array, "mask", np.False_).any():
        return array.tolist(), "items"
    if array.dtype.kind == "f" and array.itemsize <= 8:
        return _blocks(array, "float64")
    if np.can_cast(array.dtype, np.int64):
        return _blocks(array, "int64")
    return array.tolist(), "items"


def fraction(text: str) -> Fraction:
    """Read the native layer's fraction."""
    return Fraction(*(int(part, 16) for part in text.split("/")))


def fractions(texts: Sequence[str | None]) -> list[Fraction | None]:
    """Read several, of which the irrational ones are None."""
    return [None if text is None else fraction(text) for text in texts]
