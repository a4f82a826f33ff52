"""The solver alone, with NumPy arrays in and out: for use inside other inversions.

    model = anisopol.Model(thickness=[35, 0], vp=[6.3, 8.1], vs=[3.6, 4.5], density=[2.8, 3.35])
    speeds = anisopol.arrays.forward(model, [10, 20, 40], "rayleigh_phase_velocity")

Every result has the axes observable, period and azimuth, in that order. An argument that is one
name or one number, and not a list, has no axis. A value is NaN where the model has no such mode.

These arguments mean the same in each function:

- `periods` are in seconds, and `azimuths` are directions of travel, clockwise from north.
- `observables` are names such as `love_vertical`; docs/conventions.md defines them.
- `mode` counts the modes of each wave from 0, the fundamental.
- `slowness` is that of `sks_splitting_intensity`, in s/km.
- `threads` limits the cores that the call uses. It releases the GIL.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from anisopol import _core
from anisopol._core import InputError
from anisopol._errors import wrong_kind
from anisopol._model import ModelLike, read_model
from anisopol._words import encoded, items_of, numbers_of, word_of

__all__ = ["Jacobian", "Kernels", "forward", "jacobian", "kernels"]


class Jacobian(NamedTuple):
    """Values, and their derivatives with two further axes: parameter and layer."""

    values: NDArray[np.float64]
    derivatives: NDArray[np.float64]
    parameters: list[str]


class Kernels(NamedTuple):
    """Derivatives per km of depth, with two further axes: parameter and depth."""

    kernels: NDArray[np.float64]
    parameters: list[str]


def _grid(
    periods: ArrayLike,
    observables: str | Sequence[str],
    azimuths: ArrayLike,
    mode: int,
    slowness: float,
    threads: int | None,
) -> tuple[_core.Grid, tuple[int, ...]]:
    """The request, and the shape of its answer."""
    names = [encoded(word_of("observables", one)) for one in items_of("observables", observables)]
    period_array = numbers_of("periods", periods)
    azimuth_array = numbers_of("azimuths", azimuths)
    if not isinstance(mode, int | np.integer):
        raise wrong_kind("mode", mode, "one whole number")
    if not isinstance(slowness, float | int | np.floating) or abs(slowness) > 1e9:
        raise wrong_kind("slowness", slowness, "one number of s/km, such as 0.045")
    if threads is not None and not (isinstance(threads, int) and 1 <= threads <= 4096):
        raise InputError("threads must be a whole number from 1 to 4096")
    number = word_of("mode", mode)
    grid = _core.Grid(names, period_array, azimuth_array, number, slowness, threads or 0)
    first = () if isinstance(observables, str) else (len(names),)
    return grid, first + period_array.shape + azimuth_array.shape


def forward(
    model: ModelLike,
    periods: ArrayLike,
    observables: str | Sequence[str],
    *,
    azimuths: ArrayLike = 0.0,
    mode: int = 0,
    theory: Literal["exact", "first-order", "two-mode"] = "exact",
    reference: ModelLike | None = None,
    slowness: float = _core.typical_sks_slowness,
    threads: int | None = None,
) -> NDArray[np.float64]:
    """The values of `anisopol.forward`, with every digit.

    A linear `theory` perturbs about `reference`, by default the model's own azimuthal average.
    """
    grid, shape = _grid(periods, observables, azimuths, mode, slowness, threads)
    about = None if reference is None else read_model(reference)._compiled
    return _core.forward(
        read_model(model)._compiled, grid, encoded(word_of("theory", theory)), about
    ).reshape(shape)


def jacobian(
    model: ModelLike,
    periods: ArrayLike,
    observables: str | Sequence[str],
    parameters: str | Sequence[str] = (),
    *,
    azimuths: ArrayLike = 0.0,
    mode: int = 0,
    slowness: float = _core.typical_sks_slowness,
    threads: int | None = None,
) -> Jacobian:
    """The values of the exact theory, and their derivatives with respect to each solid layer.

    `parameters` are by default all those of `invert`, which are dimensionless: `vs` is a change of
    ln(vs), and a pair such as `G` gives `Gc` and `Gs`. They may also be `c11` to `c66`, per GPa,
    and `rho`, per g/cm³ at fixed constants; `constants` names those 22. The layers are those of
    `model.tops`, and the last is the half-space.
    """
    grid, shape = _grid(periods, observables, azimuths, mode, slowness, threads)
    values, derivatives, names = _core.jacobian(
        read_model(model)._compiled, grid, encoded(word_of("parameters", parameters))
    )
    return Jacobian(
        values.reshape(shape), derivatives.reshape(shape + derivatives.shape[3:]), names
    )


def kernels(
    model: ModelLike,
    periods: ArrayLike,
    observables: str | Sequence[str],
    parameters: str | Sequence[str] = (),
    *,
    depths: ArrayLike,
    azimuths: ArrayLike = 0.0,
    mode: int = 0,
    slowness: float = _core.typical_sks_slowness,
    threads: int | None = None,
) -> Kernels:
    """The kernels of the exact theory at `depths`, in km; on a discontinuity, those below it.

    The integral of a kernel over a layer is that layer's entry in `jacobian`, whose `parameters`
    these are too.
    """
    grid, shape = _grid(periods, observables, azimuths, mode, slowness, threads)
    values, names = _core.kernels(
        read_model(model)._compiled,
        grid,
        encoded(word_of("parameters", parameters)),
        numbers_of("depths", depths),
    )
    return Kernels(values.reshape(shape + values.shape[3:]), names)
