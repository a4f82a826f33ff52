"""The commands that write a result folder."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from anisopol import _call, _core, _keywords
from anisopol._call import documented
from anisopol._core import InputError
from anisopol._keywords import Tables
from anisopol._model import ModelLike, PathLike
from anisopol._result import NetworkResult, Result
from anisopol._scratch import Scratch
from anisopol._words import encoded


def _carry_out(
    command: str, model: object, data: object, run: object, keywords: Mapping[str, object]
) -> None:
    if run is None and isinstance(model, str | os.PathLike) and Path(model).suffix == ".toml":
        model, run = None, model
    if isinstance(model, pd.DataFrame) and data is None and "observable" in model:
        raise InputError(f'the model comes before the data: {command}("ak135", data)')
    with Scratch() as scratch:
        positional = [] if run is None else [_call.path_of("run", run, scratch)]
        _call.run(command, positional, {**keywords, "model": model, "data": data}, scratch)


def _result(
    command: str, model: object, data: object, run: object, keywords: Mapping[str, Any]
) -> Result:
    with Scratch() as scratch:
        out = keywords.get("out")
        out = scratch.place("result") if out is None else out
        _carry_out(command, model, data, run, {**keywords, "out": out})
        return Result(out)


@documented
def invert(
    model: ModelLike | None = None,
    data: Tables | None = None,
    *,
    run: PathLike | None = None,
    **keywords: Unpack[_keywords.Invert],
) -> Result:
    """Find the layered changes to a reference model that best fit a station's data.

        result = anisopol.invert("ak135", data, layers=[0, 35, 100], parameters=["G"])

    `data` is a table or a list of them. `run` is a run file, which the keywords override; a first
    argument that ends in `.toml` is one too. The result is written only if `out` is given here, and
    `result.save` can do that later.
    """
    return _result("invert", model, data, run, keywords)


@documented
def sample(
    model: ModelLike | None = None,
    data: Tables | None = None,
    *,
    run: PathLike | None = None,
    **keywords: Unpack[_keywords.Sample],
) -> Result:
    """Say how probable a fabric is beneath a station, and what it is like.

        result = anisopol.sample("ak135", [data, sks])

    It draws samples from the posterior, under a prior of what is known about rocks. Check
    `result.converged` before you use them. The arguments are as those of `invert`.
    """
    return _result("sample", model, data, run, keywords)


@documented
def resolution(
    model: ModelLike | None = None,
    data: Tables | None = None,
    *,
    run: PathLike | None = None,
    **keywords: Unpack[_keywords.Resolution],
) -> Result:
    """Show what real or planned data can resolve.

        anisopol.resolution("ak135", periods=range(20, 101, 20), sigma=0.03).unknowns

    The arguments are as those of `invert`, but `periods` may plan data in place of `data`.
    """
    return _result("resolution", model, data, run, keywords)


@documented
def recover(
    model: ModelLike | None = None,
    data: Tables | None = None,
    *,
    run: PathLike | None = None,
    **keywords: Unpack[_keywords.Recover],
) -> Result:
    """Test how well a known fabric is recovered, and whether the errors are honest.

        anisopol.recover("ak135", data, checkerboard=True, theory="first-order").recovery

    The arguments are as those of `resolution`.
    """
    return _result("recover", model, data, run, keywords)


def _with_whole_paths(stations: pd.DataFrame) -> pd.DataFrame:
    """A file's paths count from its folder, but a DataFrame's from the current one."""

    def whole(cell: object) -> object:
        if not isinstance(cell, str | os.PathLike) or not cell:
            return cell
        return cell if _core.is_built_in_model(encoded(cell)) else str(Path(cell).absolute())

    return stations.assign(model=stations["model"].map(whole)) if "model" in stations else stations


@documented
def network(
    model: ModelLike | None = None,
    data: Tables | None = None,
    *,
    run: PathLike | None = None,
    **keywords: Unpack[_keywords.Network],
) -> NetworkResult:
    """Invert or sample many stations, each by itself.

        result = anisopol.network("ak135", data, layers=[0, 35, 100], out="map")

    The arguments are as those of `invert`, and the data have a `station` column. With `out`, a call
    that was interrupted resumes where it stopped. Without, the folder lasts as long as the result.
    This uses the cores of one machine; only the program runs under `mpirun`.
    """
    given: dict[str, Any] = dict(keywords)
    if isinstance(given.get("stations"), pd.DataFrame):
        given["stations"] = _with_whole_paths(given["stations"])
    if given.get("out") is not None:
        _carry_out("network", model, data, run, given)
        return NetworkResult(given["out"])
    return NetworkResult._of_temporary(
        lambda out: _carry_out("network", model, data, run, {**given, "out": out})
    )
