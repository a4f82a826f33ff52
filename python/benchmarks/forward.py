"""Times the solver from Python, on the workload `isotropic20` of the benchmarks of C++.

    python python/benchmarks/forward.py [build/bin/anisopol_benchmarks]

Given that program, it is timed in turn with Python, and the ratios are printed. So is disba, if it
is installed. Everything runs on one thread, and each figure is the best of several rounds.
"""

import importlib
import importlib.util
import json
import subprocess
import sys
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

import anisopol

ROUNDS = 7
MODEL = Path(__file__).parents[2] / "tests/reference/isotropic20.model.csv"
PERIODS = np.geomspace(5, 150, 40)
OBSERVABLES = ["rayleigh_phase_velocity", "love_phase_velocity"]


def python_calls() -> dict[str, Callable[[], object]]:
    table = pd.read_csv(MODEL, comment="#")
    thickness, vp, vs, density = (
        table[name].to_numpy(dtype=float) for name in ("thickness", "vp", "vs", "density")
    )

    def build() -> anisopol.Model:
        return anisopol.Model(thickness, vp=vp, vs=vs, density=density)

    model = build()
    calls: dict[str, Callable[[], object]] = {
        "arrays.forward": lambda: anisopol.arrays.forward(model, PERIODS, OBSERVABLES, threads=1),
        "Model and arrays.forward": lambda: anisopol.arrays.forward(
            build(), PERIODS, OBSERVABLES, threads=1
        ),
        "arrays.jacobian": lambda: anisopol.arrays.jacobian(
            model, PERIODS, OBSERVABLES, "vs", threads=1
        ),
        "forward, as a DataFrame": lambda: anisopol.forward(
            model, PERIODS, observables=OBSERVABLES, threads=1
        ),
    }
    if importlib.util.find_spec("disba"):
        solver = importlib.import_module("disba").PhaseDispersion
        calls["disba"] = lambda: [
            solver(thickness, vp, vs, density)(PERIODS, wave=wave) for wave in ("rayleigh", "love")
        ]
    return calls


def seconds_in_cpp(program: str) -> float:
    flags = ["--benchmark_filter=^isotropic20(/real_time)?$", "--benchmark_format=json"]
    output = subprocess.run([program, *flags], capture_output=True, check=True).stdout
    (run,) = json.loads(output)["benchmarks"]
    return float(run["real_time"] * {"ns": 1e-9, "us": 1e-6, "ms": 1e-3}[run["time_unit"]])


def seconds_in_python(call: Callable[[], object]) -> float:
    call()
    count, seconds = timeit.Timer(call).autorange()
    return seconds / count


def main(programs: list[str]) -> None:
    calls = python_calls()
    times: dict[str, list[float]] = {}
    for _ in range(ROUNDS):
        for program in programs:
            times.setdefault("C++", []).append(seconds_in_cpp(program))
        for name, call in calls.items():
            times.setdefault(name, []).append(seconds_in_python(call))
    for name, seconds in times.items():
        ratio = f", {min(seconds) / min(times['C++']):.2f} times C++" if programs else ""
        print(f"{name:26}{1e3 * min(seconds):.3f} ms{ratio}")


if __name__ == "__main__":
    main(sys.argv[1:2])
