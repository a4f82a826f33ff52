"""The types of each function's keywords. The commands declare their flags, and what they mean."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal, TypeAlias, TypedDict

import pandas as pd

from anisopol._messages import ProgressCallback
from anisopol._model import ModelLike, PathLike

if TYPE_CHECKING:
    from obspy import Catalog, Inventory

Numbers: TypeAlias = float | str | Iterable[float]
"""One number, several, or the program's own text, such as "0:350:10" or "log:5:150:40"."""
Bounds: TypeAlias = tuple[float, float] | Iterable[float] | str
Names: TypeAlias = str | Iterable[str]
Vectors: TypeAlias = Iterable[float] | Iterable[Iterable[float]] | str
Table: TypeAlias = pd.DataFrame | PathLike
Tables: TypeAlias = Table | Iterable[Table]
Medium: TypeAlias = ModelLike | Mapping[str, float]
"""A model, or a uniform medium such as {"vp": 6, "vs": 3.5, "density": 2.7}."""
Theory: TypeAlias = Literal["exact", "first-order", "two-mode"]
Earth: TypeAlias = Literal["flat", "spherical"]


class Common(TypedDict, total=False):
    out: PathLike | None
    force: bool
    threads: int | None
    seed: int
    quiet: bool
    progress: bool | ProgressCallback | None


class _Plotted(TypedDict, total=False):
    plot: PathLike | None


class _OfModel(Common, total=False):
    columns: Names


class _OfSeries(_OfModel, total=False):
    observables: Names
    slowness: float
    mode: Numbers
    theory: Theory
    reference: Medium | None
    earth: Earth


class _Sensor(TypedDict, total=False):
    misorientation: float
    tilt: float
    tilt_direction: float
    gain: float


class Forward(_OfSeries, _Plotted, total=False):
    azimuths: Numbers
    harmonics: bool
    eigenfunctions: bool
    depths: Numbers


class Kernels(_OfSeries, _Plotted, total=False):
    parameters: Names
    depths: Numbers
    layers: Numbers
    azimuth: Numbers
    terms: bool


class Simulate(_OfSeries, _Sensor, total=False):
    azimuths: Numbers
    sigma: float
    velocity_sigma: float
    splitting_sigma: float
    no_noise: bool
    path_noise: float
    path_length: float


class Synthesise(_OfModel, _Sensor, total=False):
    count: int
    distance: Bounds
    band: Bounds
    interval: float
    noise: float
    turn: float


class Orbit(_OfModel, _Plotted, total=False):
    wave: Literal["rayleigh", "love"]
    mode: Numbers
    azimuths: Numbers
    depths: Numbers
    earth: Earth
    points: int
    switches: bool
    sensitivity: bool


class MediumKeywords(_OfModel, _Plotted, total=False):
    sets: Names
    depths: Numbers
    reference: Medium | None
    change: Mapping[str, float] | str
    waves: bool
    matrices: bool
    azimuths: Numbers
    plunges: Numbers


class Green(_OfModel, total=False):
    receiver: Vectors
    wavelet: Literal["ricker", "gaussian", "step"]
    period: Numbers
    times: Numbers
    wavevector: Vectors
    depth: float


class Inspect(Common, total=False):
    stations: bool
    events: bool


class _Measuring(Common, _Plotted, total=False):
    stations: "Inventory | PathLike | Iterable[Inventory | PathLike] | None"
    events: "Catalog | PathLike | Iterable[Catalog | PathLike] | None"
    station: str
    channels: str
    misorientation: float
    distance: Bounds
    max_depth: float
    min_snr: float
    max_misfit: float
    max_sigma: float
    rejected: PathLike | None
    plot_event: str


class Measure(_Measuring, total=False):
    max_overlap: float
    group_velocity: Bounds


class Splitting(_Measuring, total=False):
    phases: Names
    band: Bounds


class _OfData(Common, total=False):
    observables: Names
    robust: bool
    path_errors: bool
    path_ratio: float
    path_length: float
    station: str
    angles_from_east: bool
    slowness: float
    intensity_sign: Literal[1, -1]
    columns: Names


class Harmonics(_OfData, _Plotted, total=False):
    covariance: PathLike | None
    coverage: PathLike | None


class _Fit(_OfData, total=False):
    layers: Numbers
    theory: Theory
    earth: Earth | Literal["model"]
    station_terms: Names
    deep_splitting: float
    model_columns: Names
    report: bool


class _LeastSquares(TypedDict, total=False):
    parameters: Names
    tie: Names | Mapping[str, str]
    prior_sigma: float | str | Mapping[str, float] | Iterable[float | str | Mapping[str, float]]
    correlation_length: float
    bootstrap: int
    max_iterations: int


class _Sampler(TypedDict, total=False):
    samples: int
    runs: int
    moho: float
    moho_sigma: float
    crust_bases: Vectors
    crust_isotropic: float
    crust_probability: float
    crust_opposite: float
    crust_gamma: Bounds
    crust_epsilon_ratio: Bounds
    crust_delta_ratio: Bounds
    crust_plunge: float
    crust_remainder: float
    crust_speed_sigma: float
    crust_radial_sigma: float
    mantle_bases: Vectors
    mantle_isotropic: float
    mantle_probability: float
    mantle_opposite: float
    mantle_gamma: Bounds
    mantle_epsilon_ratio: Bounds
    mantle_delta_ratio: Bounds
    mantle_plunge: float
    mantle_remainder: float
    mantle_speed_sigma: float
    mantle_radial_sigma: float
    site_thickness: float
    site_speed_sigma: float
    site_remainder: float
    site_hv_sigma: float
    misorientation_sigma: float
    tilt_sigma: float
    gain_sigma: float


class Invert(_Fit, _LeastSquares, total=False):
    truth: ModelLike | None


class Sample(_Fit, _Sampler, total=False):
    truth: ModelLike | None


class Resolution(_Fit, _LeastSquares, total=False):
    periods: Numbers
    azimuths: Numbers
    mode: Numbers
    sigma: float
    velocity_sigma: float
    splitting_sigma: float


class Recover(Resolution, _Sampler, total=False):
    truth: ModelLike | None
    pattern: Names
    spike: bool | str
    checkerboard: bool | str
    amplitude: float
    trials: int
    noise: bool
    path_noise: float
    data_theory: Theory
    method: Literal["invert", "sample"]


class Network(_Fit, _LeastSquares, _Sampler, total=False):
    method: Literal["invert", "sample"]
    stations: Table | None
    models: PathLike | None
    map_depths: Numbers


class Figures(Common, total=False):
    map_depths: Numbers
    node: PathLike | None
