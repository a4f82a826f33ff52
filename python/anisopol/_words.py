"""Python values as the words of a flag, which the library parses and checks."""

import os
from collections.abc import Iterable, Mapping
from itertools import islice
from numbers import Integral, Real

import numpy as np
from numpy.typing import NDArray

from anisopol._core import InputError
from anisopol._errors import wrong_kind

_LONGEST_LIST = 100_000  # That of the library, which an endless iterator must not outrun.


def encoded(text: "str | os.PathLike[str]") -> bytes:
    try:
        word = os.fsencode(text)
    except UnicodeError as error:
        raise InputError(f"{text!r} cannot be encoded: {error}") from None
    if b"\0" in word:
        raise InputError(f"{text!r} holds a null character")
    return word


def is_listing(value: object) -> bool:
    """Whether a value holds several, as a list, a range or an array does."""
    return (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes | Mapping)
        and getattr(value, "ndim", 1) > 0
    )


def items_of(what: str, value: object) -> list[object]:
    """The items of a listing; anything else is one item."""
    if not (isinstance(value, Iterable) and is_listing(value)):
        return [value]
    items = list(islice(value, _LONGEST_LIST + 1))
    if len(items) > _LONGEST_LIST:
        raise InputError(f"{what} has over {_LONGEST_LIST:,} values")
    return items


def word_of(what: str, value: object, depth: int = 0) -> str:
    """One word: `20,40` for a list, and `G=0.05` for a dictionary. A float keeps every digit."""
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = value.item()
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Integral) and not isinstance(value, bool) and abs(int(value)) < 10**30:
        return str(int(value))
    if isinstance(value, Real) and not isinstance(value, Integral):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, Mapping) and depth < 2:
        return ",".join(f"{name}={word_of(what, one, 2)}" for name, one in value.items())
    if is_listing(value) and depth < 2:
        return ",".join(word_of(what, one, depth + 1) for one in items_of(what, value))
    raise wrong_kind(what, value, "a number of ordinary size, a text, or a list of them")


def numbers_of(what: str, value: object) -> NDArray[np.float64]:
    try:
        if np.iscomplexobj(value):  # type: ignore[arg-type]
            raise TypeError
        if isinstance(value, np.ma.MaskedArray):
            value = np.where(value.mask, np.nan, value.data)
        numbers = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise wrong_kind(what, value, "a real number or an array of them") from None
    if numbers.ndim > 1:
        raise InputError(f"{what} has {numbers.ndim} dimensions; it must have at most one")
    return numbers
