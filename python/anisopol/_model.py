"""The Earth beneath a station."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from anisopol import _core
from anisopol._core import InputError
from anisopol._errors import wrong_kind
from anisopol._messages import Listener
from anisopol._scratch import Scratch
from anisopol._tables import table_of
from anisopol._words import encoded, numbers_of, word_of

PathLike: TypeAlias = str | os.PathLike[str]


class Model:
    """Layers over a half-space, under optional water. A model cannot be changed once it is made.

    `read_model` makes one from a file. To make one from arrays, name them as the columns of a model
    table. Each has a value for every layer, top first, or one value for all; NaN is an empty cell.

        Model(thickness=[35, 0], vp=[6.3, 8.1], vs=[3.6, 4.5], density=[2.8, 3.35])

    The last row is the half-space, whose thickness is ignored and may be left out. A first row with
    `vs` 0 is water. Each row has a `density` in g/cm³, and fills one of these sets, in km/s or GPa:

    - `vp`, `vs`;
    - `vpv`, `vph`, `vsv`, `vsh`, `eta`;
    - `vp`, `vs`, `epsilon`, `delta`, `gamma`;
    - `c11` to `c66`, or `stiffness`: an array of shape (layers, 6, 6), in Voigt's order, with the
      axes north, east and down.

    The second and third sets take the `trend` and `plunge` of their axis, which is vertical by
    default. Attenuation is `qkappa` and `qmu`, or `qp` and `qs`; the constants then hold at
    `reference_period`, in seconds.
    """

    __module__ = "anisopol"

    def __init__(
        self,
        thickness: ArrayLike = (),
        *,
        stiffness: ArrayLike | None = None,
        earth: Literal["flat", "spherical"] = "flat",
        reference_period: float = 1.0,
        **columns: ArrayLike,
    ) -> None:
        arrays = {name: numbers_of(name, values) for name, values in columns.items()}
        arrays["thickness"] = numbers_of("thickness", thickness)
        if stiffness is not None:
            constants = _constants_of(stiffness)
            if twice := constants.keys() & arrays.keys():
                raise InputError(f"give stiffness or {min(twice)}, but not both")
            arrays |= constants
        period = numbers_of("reference_period", reference_period)
        if period.ndim > 0:
            raise wrong_kind("reference_period", reference_period, "one number")
        self._compiled = _core.Model(arrays, encoded(word_of("earth", earth)), float(period))
        # A command gets the text that the model was read from, so that it reads the same model.
        self._name = "model.csv"
        self._text: bytes | None = None

    @property
    def tops(self) -> NDArray[np.float64]:
        """The depth of the top of each solid layer, in km below the station."""
        return np.array(self._compiled.tops())

    @property
    def thickness(self) -> NDArray[np.float64]:
        """Of each solid layer, in km. That of the half-space is infinite."""
        return np.append(np.diff(self.tops), np.inf)

    @property
    def density(self) -> NDArray[np.float64]:
        """In the middle of each solid layer, in g/cm³."""
        return self._compiled.materials()[0]

    @property
    def stiffness(self) -> NDArray[np.float64]:
        """The 6 × 6 elastic constants in the middle of each solid layer, in GPa."""
        return self._compiled.materials()[1]

    @property
    def water_depth(self) -> float:
        """Above the station, in km."""
        return self._compiled.water_depth()

    @property
    def earth(self) -> Literal["flat", "spherical"]:
        """The shape of the Earth."""
        return "spherical" if self._compiled.is_spherical() else "flat"

    def to_frame(self) -> pd.DataFrame:
        """The model table, which `read_model` reads back. A curved gradient holds to 1e-5."""
        return table_of(self._compiled.table())

    def save(self, path: PathLike, *, force: bool = False) -> None:
        """Write the model table. Only `force` replaces a file."""
        try:
            with Path(path).open("wb" if force else "xb") as file:
                file.write(self._compiled.table())
        except FileExistsError:
            raise InputError(f"{path}: already exists; use force=True to replace it") from None

    def __repr__(self) -> str:
        tops = self._compiled.tops()
        water = f", under {self.water_depth:g} km of water" if self.water_depth > 0 else ""
        return (
            f"<anisopol.Model: {self.earth}, {len(tops) - 1} layers over a half-space "
            f"at {tops[-1]:g} km{water}>"
        )

    def __reduce__(self) -> tuple[object, ...]:
        return _model_of_text, (self._name, self._source())

    def _source(self) -> bytes:
        """The text of its file; empty for a built-in model."""
        return self._compiled.table() if self._text is None else self._text

    def _place(self, scratch: Scratch) -> PathLike:
        text = self._source()
        return scratch.put(self._name, text) if text else self._name


ModelLike: TypeAlias = Model | pd.DataFrame | PathLike


def _constants_of(stiffness: ArrayLike) -> dict[str, NDArray[np.float64]]:
    rule = "stiffness must be an array of symmetric 6 × 6 matrices, one for each layer"
    try:
        array: NDArray[Any] = np.array(stiffness, ndmin=3)
    except ValueError:
        raise InputError(rule) from None
    matrices = numbers_of("stiffness", array.ravel()).reshape(array.shape)
    if list(matrices.shape[1:]) != [6, 6] or not np.allclose(
        matrices, matrices.swapaxes(1, 2), rtol=1e-9, atol=1e-9, equal_nan=True
    ):
        raise InputError(rule)
    return {f"c{i + 1}{j + 1}": matrices[:, i, j] for i in range(6) for j in range(i, 6)}


def _made(compiled: _core.Model, name: str, text: bytes | None) -> Model:
    model = Model.__new__(Model)
    model._compiled, model._name, model._text = compiled, name, text
    return model


def _model_of_text(name: str, text: bytes) -> Model:
    with Scratch() as scratch:
        path = str(scratch.put(name, text)) if text else name
        return _made(_core.read_model(encoded(path), b"")[0], name, text)


def read_model(
    source: ModelLike, *, columns: str | Sequence[str] | None = None, quiet: bool = False
) -> Model:
    """Read a model from a file in any format that the program takes, or from a DataFrame.

    `"prem"` and `"ak135"` name the built-in models. `columns` names those of a table that has no
    header. `quiet` keeps the notes on what was ignored or assumed from being shown.
    """
    if isinstance(source, Model):
        return source
    with Scratch() as scratch:
        if isinstance(source, pd.DataFrame):
            source = scratch.put_table("model", source)
        if not isinstance(source, str | os.PathLike):
            raise wrong_kind("the model", source, "a Model, a DataFrame or a path")
        names = encoded("" if columns is None else word_of("columns", columns))
        try:
            compiled, notes, warnings = _core.read_model(encoded(source), names)
        except InputError as error:
            raise InputError(scratch.respell(str(error))) from None
        listener = Listener(scratch.respell, quiet)
        for note in notes:
            listener.note(note)
        for warning in warnings:
            listener.warn(warning)
        path = Path(source)
        if _core.is_built_in_model(encoded(source)):
            return _made(compiled, path.name, b"")
        if names or not path.is_file():
            return _made(compiled, "model.csv", None)
        return _made(compiled, path.name, path.read_bytes())
