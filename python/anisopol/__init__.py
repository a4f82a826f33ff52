"""The elastic anisotropy beneath a seismic station, from surface waves and SKS.

Each command of the program `anisopol` is a function of the same name here, and its flags are
keyword arguments, with underscores for hyphens. Tables are pandas DataFrames. Wherever an object is
taken, a path serves too.

    model = anisopol.read_model("ak135")
    data = anisopol.measure(stream, inventory=inventory, catalog=catalog, periods=[20, 40])
    result = anisopol.sample(model, data)
    result.profile

`anisopol.arrays` has the solver alone, with NumPy arrays in and out. Units are km, s, km/s, g/cm³,
GPa and degrees. An azimuth is the direction of travel, clockwise from north.
"""

from anisopol import _core, arrays
from anisopol._core import InputError
from anisopol._fitting import invert, network, recover, resolution, sample
from anisopol._measuring import harmonics, inspect, measure, splitting
from anisopol._messages import AnisopolWarning
from anisopol._model import Model, read_model
from anisopol._predicting import forward, green, kernels, medium, orbit, simulate, synthesise
from anisopol._result import NetworkResult, Result, load
from anisopol._tables import rejections
from anisopol._utilities import completion, figures

__version__ = _core.version

__all__ = [
    "AnisopolWarning",
    "InputError",
    "Model",
    "NetworkResult",
    "Result",
    "arrays",
    "completion",
    "figures",
    "forward",
    "green",
    "harmonics",
    "inspect",
    "invert",
    "kernels",
    "load",
    "measure",
    "medium",
    "network",
    "orbit",
    "read_model",
    "recover",
    "rejections",
    "resolution",
    "sample",
    "simulate",
    "splitting",
    "synthesise",
]
