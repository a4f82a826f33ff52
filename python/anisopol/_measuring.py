"""The commands that turn seismograms into measurements, and those into harmonics."""

import glob
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, Unpack

import pandas as pd

from anisopol import _keywords
from anisopol._call import Outcome, documented, path_of, paths_of, run, table_from
from anisopol._core import InputError
from anisopol._errors import wrong_kind
from anisopol._keywords import Numbers, Tables
from anisopol._model import PathLike
from anisopol._obspy import HeldTrace, held_traces, is_obspy
from anisopol._scratch import Scratch
from anisopol._tables import RejectionsText
from anisopol._words import items_of

if TYPE_CHECKING:
    from obspy import Catalog, Inventory, Stream, Trace

Seismograms: TypeAlias = "Stream | Trace | PathLike | Iterable[Stream | Trace | PathLike]"

_NO_REJECTIONS = b"event,period,observables,reason,detail\n"


def _rejections_of(outcome: Outcome, keywords: Mapping[str, object]) -> str:
    """They are in the file that `rejected` names, or beside `out`, or else were printed."""
    out, file = keywords.get("out"), keywords.get("rejected")
    if file is None and isinstance(out, str | os.PathLike) and Path(out).is_file():
        file = Path(out).with_suffix(".rejected.csv")
    text = outcome.rejections
    if not text and isinstance(file, str | os.PathLike) and Path(file).is_file():
        text = Path(file).read_bytes()
    return (text or _NO_REJECTIONS).decode(errors="replace")


def _matching(path: bytes) -> list[bytes]:
    """Wildcards are expanded as ObsPy's `read` does. The reader reports what matches nothing."""
    return [path] if os.path.lexists(path) else sorted(glob.glob(path)) or [path]  # noqa: PTH207


def _measured(
    command: str,
    seismograms: Seismograms,
    inventory: object,
    catalog: object,
    given: Mapping[str, object],
) -> pd.DataFrame:
    keywords = dict(given)
    for flag, alias, value in (
        ("stations", "inventory", inventory),
        ("events", "catalog", catalog),
    ):
        if value is not None:
            if keywords.get(flag) is not None:
                raise InputError(f"`{alias}` is another name for `{flag}`; give only one")
            keywords[flag] = value
    is_one = is_obspy(seismograms, "Stream", "Trace")
    traces: list[HeldTrace] = []
    with Scratch() as scratch:
        paths = []
        for one in [seismograms] if is_one else items_of("seismograms", seismograms):
            if is_obspy(one, "Stream", "Trace"):
                traces += held_traces(one)
            elif isinstance(one, str | os.PathLike):
                paths += _matching(path_of("seismograms", one, scratch))
            else:
                raise wrong_kind("a seismogram", one, "an ObsPy Stream or Trace, or a path")
        outcome = run(command, paths, keywords, scratch, tuple(traces))
    table = table_from(outcome, keywords.get("out"))
    table.attrs["rejected"] = RejectionsText(_rejections_of(outcome, keywords))
    return table


@documented
def measure(
    seismograms: Seismograms,
    periods: Numbers,
    *,
    inventory: "Inventory | PathLike | None" = None,
    catalog: "Catalog | PathLike | None" = None,
    **keywords: Unpack[_keywords.Measure],
) -> pd.DataFrame:
    """Measure the polarization of Love and Rayleigh waves in records of earthquakes.

        data = anisopol.measure(stream, inventory=inventory, catalog=catalog, periods=[25, 40, 60])

    The seismograms are ObsPy Streams, which are left as they are, or files and folders. `inventory`
    and `catalog` are other names for `stations` and `events`. Without them, the SAC headers must
    give the station and the events.

    The table has a row for each event, period and observable. `anisopol.rejections(data)` lists
    what was left out, and `data.attrs["summary"]` is the text that the program prints.
    """
    return _measured("measure", seismograms, inventory, catalog, {"periods": periods, **keywords})


@documented
def splitting(
    seismograms: Seismograms,
    *,
    inventory: "Inventory | PathLike | None" = None,
    catalog: "Catalog | PathLike | None" = None,
    **keywords: Unpack[_keywords.Splitting],
) -> pd.DataFrame:
    """Measure the splitting intensity of SKS and SKKS.

        sks = anisopol.splitting(stream, inventory=inventory, catalog=catalog)
        result = anisopol.sample(model, [data, sks])

    The inputs and the table are as those of `measure`.
    """
    return _measured("splitting", seismograms, inventory, catalog, keywords)


@documented
def inspect(
    files: "PathLike | Iterable[PathLike] | Inventory | Catalog",
    **keywords: Unpack[_keywords.Inspect],
) -> pd.DataFrame:
    """List the seismograms, channels or events of files, as `measure` reads them.

    An ObsPy Inventory or Catalog may stand for a file.
    """
    implied = {"stations": is_obspy(files, "Inventory"), "events": is_obspy(files, "Catalog")}
    with Scratch() as scratch:
        paths = paths_of("files", files, scratch)
        outcome = run("inspect", paths, {**implied, **keywords}, scratch)
    return table_from(outcome, keywords.get("out"))


@documented
def harmonics(data: Tables, **keywords: Unpack[_keywords.Harmonics]) -> pd.DataFrame:
    """Fit orders 0 to 4 in azimuth to measurements, and judge their coverage.

    The judgement is the text in `attrs["summary"]` of the table.
    """
    with Scratch() as scratch:
        outcome = run("harmonics", paths_of("data", data, scratch), keywords, scratch)
    return table_from(outcome, keywords.get("out"))
