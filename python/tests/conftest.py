import importlib
import os
import subprocess
from pathlib import Path

import pytest

import anisopol

os.environ["MPLBACKEND"] = "Agg"

ROOT = Path(__file__).parents[2]
TRUTH = ROOT / "examples/station/truth.csv"
REFERENCE = ROOT / "examples/station/reference.csv"
QUICK = {"layers": [0, 35, 100, 200], "parameters": ["G"], "theory": "first-order"}


def need(module):
    """An optional package. An environment that should have them all sets ANISOPOL_NO_SKIPS."""
    if "ANISOPOL_NO_SKIPS" in os.environ:
        return importlib.import_module(module)
    return pytest.importorskip(module)


def program(*words, statuses=(0,)):
    """The standard output of the program that is on the PATH."""
    done = subprocess.run(["anisopol", *map(str, words)], capture_output=True, check=False)
    assert done.returncode in statuses, done.stderr.decode()
    return done.stdout


def files_in(folder):
    files = (one for one in Path(folder).rglob("*") if one.is_file())
    return {str(one.relative_to(folder)): one.read_bytes() for one in files}


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def external():
    given = os.environ.get("ANISOPOL_DATA")
    folder = ROOT / (given or "../shared/data")
    if given is None and not folder.is_dir():
        pytest.skip("no external data")
    return folder.resolve(strict=True)


@pytest.fixture(scope="session")
def data_file(tmp_path_factory):
    file = tmp_path_factory.mktemp("data") / "data.csv"
    observables = "love_vertical,rayleigh_phase_velocity"
    program("simulate", TRUTH, "--periods=20,40,70", "--observables", observables, "--out", file)
    return file


@pytest.fixture(scope="session")
def records(tmp_path_factory):
    folder = tmp_path_factory.mktemp("records")
    program("synthesise", TRUTH, "--count=6", "--noise=0.005", "--turn=20", "--out", folder)
    return folder


@pytest.fixture(scope="session")
def sampled(data_file):
    return anisopol.sample(REFERENCE, data_file, theory="first-order", samples=200, quiet=True)
