"""Python and the program give the same numbers."""

import inspect
import io
import re
import typing

import numpy as np
import pandas as pd
import pytest
from conftest import QUICK, REFERENCE, ROOT, TRUTH, files_in, program
from pandas.testing import assert_frame_equal

import anisopol
from anisopol import _call, _core

ROCK = {"density": 2.7, "vp": 6, "vs": 3.5, "epsilon": 0, "delta": 0, "gamma": 0.2}
ROCK_TEXT = "density=2.7,vp=6,vs=3.5,epsilon=0,delta=0,gamma=0.2"
QUICK_FLAGS = ["--layers=0,35,100,200", "--parameters=G", "--theory=first-order"]


def assert_same(table, text):
    printed = pd.read_csv(io.BytesIO(text), comment="#", float_precision="round_trip")
    assert len(printed) > 0
    assert table.to_csv() == printed.to_csv()


@pytest.mark.parametrize(
    ("command", "keywords", "flags"),
    [
        ("forward", {"azimuths": range(0, 90, 30)}, "--azimuths 0,30,60"),
        (
            "forward",
            {"harmonics": True, "theory": "first-order"},
            "--harmonics --theory first-order",
        ),
        ("forward", {"mode": [0, 9], "azimuths": np.float32(45)}, "--mode 0,9 --azimuths 45"),
        (
            "forward",
            {"eigenfunctions": True, "depths": "0:50:10"},
            "--eigenfunctions --depths 0:50:10",
        ),
        (
            "kernels",
            {"parameters": ("G", "vs"), "layers": "model"},
            "--parameters G,vs --layers model",
        ),
        ("kernels", {"terms": True, "depths": [10, 50]}, "--terms --depths 10,50"),
        (
            "simulate",
            {"seed": 7, "tilt": 1, "tilt_direction": 30},
            "--seed 7 --tilt 1 --tilt-direction 30",
        ),
        ("simulate", {"no_noise": True, "azimuths": [0, 10]}, "--no-noise --azimuths 0,10"),
        (
            "orbit",
            {"wave": "love", "azimuths": 20, "points": 4},
            "--wave love --azimuths 20 --points 4",
        ),
    ],
)
def test_a_model_gives_the_programs_table(command, keywords, flags):
    printed = program(command, TRUTH, "--periods", "20,33.3", *flags.split())
    function = getattr(anisopol, command)
    assert_same(function(TRUTH, periods=[20, 33.3], **keywords), printed)
    assert_same(function(anisopol.read_model(TRUTH), np.array([20, 33.3]), **keywords), printed)


@pytest.mark.parametrize("source", ["prem", "ak135", ROOT / "tests/formats/model.card"])
def test_a_graded_model_keeps_every_digit_in_memory(source):
    table = anisopol.forward(anisopol.read_model(source), [15, 60], observables="velocity")
    assert_same(table, program("forward", source, "--periods=15,60", "--observables=velocity"))


def test_a_uniform_medium_gives_the_programs_tables():
    assert_same(
        anisopol.medium(ROCK, change={"Gc": 0.02}), program("medium", ROCK_TEXT, "--change=Gc=0.02")
    )
    assert_same(
        anisopol.green(ROCK, receiver=[(30, 0, 10), (1, -2, 3)], period=2),
        program("green", ROCK_TEXT, "--receiver", "30,0,10", "1,-2,3", "--period=2"),
    )
    assert_same(
        anisopol.green(ROCK, wavevector=np.array([0.1, 0, 0.2])),
        program("green", ROCK_TEXT, "--wavevector=0.1,0,0.2"),
    )


def test_seismograms_give_the_programs_tables(records):
    made = anisopol.synthesise(TRUTH, count=6, noise=0.005, turn=20, out="records")
    assert files_in(made) == files_in(records)
    assert_same(anisopol.inspect(records), program("inspect", records))
    table = anisopol.measure(records / "*.sac", periods=[30, 50], distance=(20, 110))
    program("measure", records, "--periods=30,50", "--distance=20,110", "--out=data.csv")
    assert_same(table, files_in(".")["data.csv"])
    assert_same(anisopol.rejections(table), files_in(".")["data.rejected.csv"])
    assert "Misorientation" in table.attrs["summary"]


def test_splitting_gives_the_programs_table(external):
    folder = external / "sks/gimel/sac"
    assert_same(
        anisopol.splitting(folder, band=(8, 25), phases="SKS"),
        program("splitting", folder, "--band=8,25", "--phases=SKS"),
    )


def test_harmonics_gives_the_programs_table(data_file):
    assert_same(
        anisopol.harmonics(pd.read_csv(data_file), robust=False),
        program("harmonics", data_file, "--no-robust"),
    )


def test_completion_gives_the_programs_script():
    assert anisopol.completion("zsh").encode() == program("completion", "zsh")


def test_figures_are_the_programs(data_file):
    result = anisopol.invert(REFERENCE, data_file, **QUICK, out="result")
    program("figures", "result", "--out=printed")
    assert len(anisopol.figures(result, out="drawn")) > 3
    assert files_in("drawn") == files_in("printed")


def test_a_table_is_both_written_and_returned(records):
    table = anisopol.measure(records, 30, distance=(20, 110), out="data.csv", plot="data.html")
    assert set(files_in(".")) == {"data.csv", "data.rejected.csv", "data.html"}
    assert_same(table, files_in(".")["data.csv"])
    assert_same(anisopol.rejections(table), files_in(".")["data.rejected.csv"])
    with pytest.raises(anisopol.InputError, match=r"already exists.*force=True"):
        anisopol.measure(records, 30, out="data.csv")


def assert_same_tables(result, folder):
    names = {name for name in files_in(folder) if re.fullmatch(r"\w+\.csv", name)}
    assert {f"{name}.csv" for name in result.tables} == names
    for name, table in result.tables.items():
        if len(table) > 0:
            assert_same(table, files_in(folder)[f"{name}.csv"])


@pytest.mark.parametrize(
    ("command", "keywords", "flags"),
    [
        ("invert", {"tie": ["B=1.25*G"], "bootstrap": 3}, "--tie B=1.25*G --bootstrap 3"),
        ("invert", {"prior_sigma": [0.02, {"G": 0.05}]}, "--prior-sigma 0.02,G=0.05"),
        ("resolution", {"path_errors": False}, "--no-path-errors"),
        ("recover", {"spike": True, "trials": 2}, "--spike --trials 2"),
        ("recover", {"checkerboard": "G", "noise": False}, "--checkerboard G --no-noise"),
    ],
)
def test_a_fit_gives_the_programs_folder(data_file, command, keywords, flags):
    inputs = ["--model", REFERENCE, "--data", data_file, *QUICK_FLAGS]
    program(command, *inputs, *flags.split(), "--out=printed")
    model, data = anisopol.read_model(REFERENCE), pd.read_csv(data_file)
    assert_same_tables(getattr(anisopol, command)(model, data, **QUICK, **keywords), "printed")


def test_sample_gives_the_programs_folder(data_file, sampled):
    inputs = ["--model", REFERENCE, "--data", data_file, "--theory=first-order", "--samples=200"]
    program("sample", *inputs, "--out=printed", statuses=(0, 3))
    assert_same_tables(sampled, "printed")


def test_network_gives_the_programs_folder(data_file):
    one = pd.read_csv(data_file)
    data = pd.concat([one.assign(station="A"), one[one["period"] < 50].assign(station="B")])
    stations = pd.DataFrame({"station": ["A", "B"], "longitude": [7, 8], "latitude": [46, 47]})
    data.to_csv("data.csv", index=False)
    stations.to_csv("stations.csv", index=False)
    inputs = ["--model", REFERENCE, "--data=data.csv", "--stations=stations.csv"]
    program("network", *inputs, *QUICK_FLAGS, "--out=printed")
    result = anisopol.network(REFERENCE, data, stations=stations, **QUICK)
    assert_frame_equal(result.profiles, anisopol.load("printed").profiles)
    assert list(result) == ["A", "B"]
    assert_same_tables(result["B"], "printed/stations/B")


def test_a_run_file_is_overridden_by_keywords(data_file):
    first = anisopol.invert(REFERENCE, data_file, **QUICK, out="first")
    before = files_in(".")
    assert_frame_equal(anisopol.invert("first/run.toml").profile, first.profile)
    assert len(anisopol.invert(run="first/run.toml", layers=[0, 100]).profile) == 4
    assert files_in(".") == before


@pytest.mark.parametrize("command", _core.commands())
def test_every_flag_of_every_command_is_a_typed_keyword(command):
    function = getattr(anisopol, command)
    assert command in anisopol.__all__
    parameters = inspect.signature(function).parameters
    (keywords,) = typing.get_args(parameters["keywords"].annotation)
    typed = set(keywords.__annotations__) - {"progress"}
    flags = {name for name, flag in _call.flags_of(command).items() if flag.is_listed}
    flags -= {f"no_{name}" for name in flags}
    assert typed == flags - set(parameters)
    assert all(f"\n{name} : " in function.__doc__ for name in flags)


def test_every_file_states_one_version():
    assert program("--version").decode().split() == ["anisopol", anisopol.__version__]
    for name in ("CITATION.cff", "python/conda/recipe.yaml"):
        assert f"version: {anisopol.__version__}\n" in (ROOT / name).read_text()
