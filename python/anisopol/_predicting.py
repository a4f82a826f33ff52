"""The commands that need only a model."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Unpack

import pandas as pd

from anisopol import _keywords
from anisopol._call import documented, path_of, run, table_from
from anisopol._errors import wrong_kind
from anisopol._keywords import Medium, Numbers
from anisopol._scratch import Scratch


def _table(command: str, model: Medium, keywords: Mapping[str, object]) -> pd.DataFrame:
    with Scratch() as scratch:
        outcome = run(command, [path_of("model", model, scratch)], keywords, scratch)
    return table_from(outcome, keywords.get("out"))


@documented
def forward(model: Medium, periods: Numbers, **keywords: Unpack[_keywords.Forward]) -> pd.DataFrame:
    """Predict velocities and polarization for a model.

        anisopol.forward("ak135", periods=[20, 40], observables="rayleigh_hv")

    The table has the columns observable, mode, period, azimuth, value and status. A mode that does
    not exist keeps its row, with the value NaN. `anisopol.arrays.forward` gives the values alone,
    and is the one to call in a loop.
    """
    return _table("forward", model, {"periods": periods, **keywords})


@documented
def kernels(model: Medium, periods: Numbers, **keywords: Unpack[_keywords.Kernels]) -> pd.DataFrame:
    """Give the sensitivity of each observable to each parameter, against depth.

        anisopol.kernels("ak135", periods=40, observables="love_vertical", parameters=["G", "E"])

    `anisopol.arrays.kernels` and `anisopol.arrays.jacobian` give them as arrays.
    """
    return _table("kernels", model, {"periods": periods, **keywords})


@documented
def simulate(
    model: Medium, periods: Numbers, **keywords: Unpack[_keywords.Simulate]
) -> pd.DataFrame:
    """Make a table of noisy measurements from a model, as `invert` and `sample` take it.

    For example, `anisopol.simulate(truth, periods=[20, 40, 60], sigma=0.01, seed=3)`.
    """
    return _table("simulate", model, {"periods": periods, **keywords})


@documented
def synthesise(model: Medium, **keywords: Unpack[_keywords.Synthesise]) -> Path:
    """Write SAC records of Love and Rayleigh waves into the folder `out`, and return that.

    For example, `anisopol.measure(anisopol.synthesise(truth, out="records"), periods=[25, 50])`.
    """
    out = keywords.get("out")
    if not isinstance(out, str | os.PathLike):
        raise wrong_kind("out", out, "the folder to write the records to")
    with Scratch() as scratch:
        run("synthesise", [path_of("model", model, scratch)], keywords, scratch)
    return Path(out)


@documented
def orbit(model: Medium, periods: Numbers, **keywords: Unpack[_keywords.Orbit]) -> pd.DataFrame:
    """Give the particle orbit of a mode, and its sensitivity to the elastic constants.

    For example, `anisopol.orbit("ak135", periods=20, wave="rayleigh", depths=range(0, 50, 5))`.
    """
    return _table("orbit", model, {"periods": periods, **keywords})


@documented
def medium(model: Medium, **keywords: Unpack[_keywords.MediumKeywords]) -> pd.DataFrame:
    """Convert a medium among its descriptions, read it as a fabric, and give its body waves.

    For example, `anisopol.medium({"density": 3.3, "vp": 8, "vs": 4.5}, change={"Gc": 0.02})`.
    """
    return _table("medium", model, keywords)


@documented
def green(model: Medium, **keywords: Unpack[_keywords.Green]) -> pd.DataFrame:
    """Give the response of a uniform medium to a point force.

    For example, `anisopol.green({"density": 2.7, "vp": 6, "vs": 3.5}, receiver=(30, 0, 10))`.
    """
    return _table("green", model, keywords)
