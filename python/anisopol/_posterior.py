"""The samples of a posterior as an xarray Dataset."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from anisopol._errors import optional_module

if TYPE_CHECKING:
    import xarray

_OF_LAYER = ("top", "bottom", "gamma", "epsilon", "delta_tilde", "trend", "plunge")
_UNITS = {
    **dict.fromkeys(("top", "bottom", "moho", "depth"), "km"),
    **dict.fromkeys(("trend", "plunge", "misorientation", "tilt_north", "tilt_east"), "degrees"),
}


def _at_depths(
    slices: pd.DataFrame, samples: NDArray[Any], depths: NDArray[np.float64]
) -> dict[str, NDArray[np.float64]]:
    """Each parameter by sample and depth. Below a sample's last slice, it is zero."""
    names = [str(name) for name in slices.columns.drop(["sample", "top", "bottom"])]
    top, bottom = slices[["top"]].to_numpy(), slices[["bottom"]].to_numpy()
    rows, columns = np.nonzero((top <= depths) & (depths < bottom))
    values = np.zeros((len(samples), len(depths), len(names)))
    places = pd.Index(samples).get_indexer(pd.Index(slices["sample"]))
    values[places[rows], columns] = slices[names].to_numpy()[rows]
    return {name: values[..., i] for i, name in enumerate(names)}


def dataset_of(summary: Mapping[str, Any], tables: Mapping[str, pd.DataFrame]) -> "xarray.Dataset":
    module = optional_module("xarray", "to_xarray")
    rows = tables["samples"].sort_values(["run", "sample"], kind="stable")
    draws = rows.drop_duplicates("sample")
    layers = list(rows["layer"].unique())
    chains = draws["run"].nunique()

    def by_chain(values: NDArray[Any], *more: str) -> tuple[tuple[str, ...], NDArray[Any]]:
        return ("chain", "draw", *more), values.reshape(chains, -1, *values.shape[1:])

    def by_layer(column: "pd.Series[Any]") -> tuple[tuple[str, ...], NDArray[Any]]:
        return by_chain(column.to_numpy(dtype=float).reshape(len(draws), -1), "layer")

    variables = {name: by_layer(rows[name]) for name in _OF_LAYER}
    variables["has_fabric"] = by_layer(rows["gamma"] != 0)
    # The terms of the sensor that were held fixed have no spread to diagnose.
    for name in [*summary["station"], "chi2"]:
        if name in draws:
            variables[name] = by_chain(draws[name].to_numpy(dtype=float))
    intervals = tables["profile"][["top", "bottom"]].drop_duplicates().to_numpy(dtype=float)
    depths = intervals.mean(axis=1)
    profiles = _at_depths(tables["sample_profiles"], draws["sample"].to_numpy(), depths)
    variables |= {name: by_chain(values, "depth") for name, values in profiles.items()}

    dataset: xarray.Dataset = module.Dataset(
        variables,
        {"chain": range(chains), "draw": range(len(draws) // chains)}
        | {"layer": layers, "depth": depths},
        {"inference_library": "anisopol", "inference_library_version": summary["anisopol_version"]},
    )
    for name in _UNITS.keys() & set(map(str, dataset.variables)):
        dataset[name].attrs["units"] = _UNITS[name]
    return dataset
