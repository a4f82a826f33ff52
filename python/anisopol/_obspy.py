"""ObsPy's objects, as the library takes them. ObsPy is imported only by the caller who has them."""

import math
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from anisopol._core import InputError, Motion
from anisopol._messages import warn
from anisopol._scratch import Scratch

_SAC_UNDEFINED = -12345
_SAC_MOTIONS = {6: Motion.displacement, 7: Motion.velocity, 8: Motion.acceleration}
_SAC_ORIGIN_IS_ZERO = 11
_OUTPUTS = {"DISP": Motion.displacement, "VEL": Motion.velocity, "ACC": Motion.acceleration}


class HeldEvent(NamedTuple):
    name: bytes
    time: float
    place: tuple[float, float]
    depth: float | None
    magnitude: float | None


class HeldTrace(NamedTuple):
    """The members of the library's `HeldSeismogram`."""

    code: tuple[bytes, ...]
    start: float
    interval: float
    samples: NDArray[Any]
    place: tuple[float, float] | None
    orientation: tuple[float, float] | None
    event: HeldEvent | None
    motion: Motion
    version: int


def is_obspy(value: object, *classes: str) -> bool:
    obspy = sys.modules.get("obspy")
    return obspy is not None and isinstance(value, tuple(getattr(obspy, name) for name in classes))


def put_metadata(scratch: Scratch, metadata: Any) -> Path:
    """An Inventory as StationXML, or a Catalog as QuakeML. Both keep every digit."""
    is_inventory = is_obspy(metadata, "Inventory")
    name, form = ("inventory", "STATIONXML") if is_inventory else ("catalog", "QUAKEML")
    path = scratch.place(name)
    try:
        metadata.write(str(path), format=form)
    except (ValueError, TypeError, AttributeError) as error:
        raise InputError(f"ObsPy cannot write the {name}: {error}") from error
    return path


def _number(header: Mapping[str, Any], name: str) -> float | None:
    try:
        value = float(header.get(name, math.nan))
    except (TypeError, ValueError):
        return None
    return value if math.isfinite(value) and value != _SAC_UNDEFINED else None


def _place(header: Mapping[str, Any], north: str, east: str) -> tuple[float, float] | None:
    latitude, longitude = _number(header, north), _number(header, east)
    if latitude is None or longitude is None or abs(latitude) > 90:
        return None
    return latitude, longitude


def _name(text: object) -> bytes:
    name = re.sub(r"[^ -~]", "", str(text)).strip()
    return b"" if name == "--" else name.encode()


def _orientation(sac: Mapping[str, Any], channel: str) -> tuple[float, float] | None:
    """Azimuth and dip. Rotating renames a trace but leaves its SAC header, which is then wrong."""
    azimuth, inclination = _number(sac, "cmpaz"), _number(sac, "cmpinc")
    is_renamed = str(sac.get("kcmpnm", channel)).strip()[-1:] != channel[-1:]
    if is_renamed or inclination is None or (azimuth is None and inclination % 180 != 0):
        return None
    return azimuth or 0.0, inclination - 90


def _reference(sac: Mapping[str, Any]) -> float:
    """The time from which a SAC header's others count; NaN if it has none."""
    from obspy.io.sac.util import SacError, get_sac_reftime

    try:
        return float(get_sac_reftime(sac).timestamp)
    except SacError:
        return math.nan


def _start(stats: Any) -> float:
    """ObsPy rounds a SAC header's start. Undoing that gives the very numbers of the file."""
    start = float(stats.starttime.timestamp)
    stated = _reference(stats.sac) + (_number(stats.sac, "b") or 0) if "sac" in stats else math.nan
    return stated if abs(stated - start) < 1e-6 else start


def _event(sac: Mapping[str, Any]) -> HeldEvent | None:
    place, origin = _place(sac, "evla", "evlo"), _number(sac, "o")
    if origin is None and sac.get("iztype") == _SAC_ORIGIN_IS_ZERO:
        origin = 0.0
    if place is None:
        return None
    time = math.nan if origin is None or abs(origin) > 1e9 else _reference(sac) + origin
    depth = _number(sac, "evdp")
    if depth is not None and depth > 800:  # No earthquake is so many km deep: these are metres.
        depth /= 1000
    return HeldEvent(_name(sac.get("kevnm", "")), time, place, depth, _number(sac, "mag"))


def _motion(stats: Any) -> Motion:
    """What the samples are, by the steps that ObsPy has logged, or else by a SAC header."""
    for step in stats.get("processing", ()):
        if output := re.search(r"remove_response\(.*output='(\w+)'", str(step)):
            return _OUTPUTS.get(output[1].upper(), Motion.none)
    return _SAC_MOTIONS.get(stats.get("sac", {}).get("idep"), Motion.none)


def _held_trace(trace: Any) -> HeldTrace:
    stats = trace.stats
    sac = stats.get("sac", {})
    samples = np.asarray(trace.data)
    is_usable = samples.dtype in (np.float64, np.float32, np.int32)
    quality = stats.get("mseed", {}).get("dataquality")
    return HeldTrace(
        tuple(_name(stats[part]) for part in ("network", "station", "location", "channel")),
        _start(stats),
        float(stats.delta),
        np.require(samples, None if is_usable else np.float64, ["C", "A"]),
        _place(sac, "stla", "stlo")
        or _place(stats.get("coordinates", {}), "latitude", "longitude"),
        _orientation(sac, stats.channel),
        _event(sac) if sac else None,
        _motion(stats),
        {"R": 1, "D": 2, "Q": 3, "M": 4}.get(quality, 0),
    )


def _unmasked_runs(samples: Any) -> list[slice]:
    """A merged trace has its gaps masked."""
    if not isinstance(samples, np.ma.MaskedArray):
        return [slice(0, len(samples))]
    is_masked = np.broadcast_to(samples.mask, samples.shape)
    edges = np.flatnonzero(np.diff(is_masked, prepend=True, append=True))
    return [slice(int(first), int(last)) for first, last in edges.reshape(-1, 2)]


def held_traces(stream: Any) -> list[HeldTrace]:
    """The unbroken runs of a Stream or a Trace. Their samples are shared where they can be."""
    traces = [stream] if is_obspy(stream, "Trace") else list(stream)
    usable = [one for one in traces if one.data.dtype.kind in "iuf" and len(one.data) > 0]
    if len(usable) < len(traces):
        warn(f"passed over {len(traces) - len(usable)} traces that hold no real numbers")
    if len({one.stats.calib for one in usable if "sac" not in one.stats}) > 1:
        warn("the traces differ in calib, which is not applied; give an inventory, or apply it")
    held = []
    for trace in usable:
        whole = _held_trace(trace)
        for run in _unmasked_runs(trace.data):
            start = whole.start + run.start * whole.interval
            held.append(whole._replace(start=start, samples=whole.samples[run]))
    return held
