"""The compiled part of the package. A path or a word of a flag is given as bytes."""

from collections.abc import Mapping, Sequence
from typing import ClassVar, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from anisopol._messages import Listener
from anisopol._obspy import HeldTrace

_Array: TypeAlias = NDArray[np.float64]
_Takes: TypeAlias = Literal["nothing", "one", "optional", "many"]

version: str
format_version: int
typical_sks_slowness: float

class InputError(ValueError): ...

class Motion:
    none: ClassVar[Motion]
    displacement: ClassVar[Motion]
    velocity: ClassVar[Motion]
    acceleration: ClassVar[Motion]

class Model:
    def __init__(
        self, columns: Mapping[str, _Array], earth: bytes, reference_period: float, /
    ) -> None: ...
    def tops(self) -> list[float]: ...
    def materials(self) -> tuple[_Array, _Array]: ...
    def table(self) -> bytes: ...
    def is_spherical(self) -> bool: ...
    def water_depth(self) -> float: ...

class Grid:
    def __init__(
        self,
        observables: Sequence[bytes],
        periods: _Array,
        azimuths: _Array,
        mode: str,
        slowness: float,
        threads: int,
        /,
    ) -> None: ...

def read_model(path: bytes, columns: bytes, /) -> tuple[Model, list[str], list[str]]: ...
def is_built_in_model(path: bytes, /) -> bool: ...
def forward(model: Model, grid: Grid, theory: bytes, reference: Model | None, /) -> _Array: ...
def jacobian(
    model: Model, grid: Grid, parameters: bytes, /
) -> tuple[_Array, _Array, list[str]]: ...
def kernels(
    model: Model, grid: Grid, parameters: bytes, depths: _Array, /
) -> tuple[_Array, list[str]]: ...
def commands() -> list[str]: ...
def flags(command: str, /) -> list[tuple[str, _Takes, str, str, bool]]: ...
def run(
    command: str,
    positional: Sequence[bytes],
    flags: Mapping[str, Sequence[bytes]],
    traces: tuple[HeldTrace, ...],
    listener: Listener,
    /,
) -> tuple[bool, bytes, bytes, str]: ...
