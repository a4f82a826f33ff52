"""Errors, warnings, progress, threads, Ctrl-C and the locale."""

import contextlib
import itertools
import locale
import logging
import multiprocessing
import random
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from conftest import QUICK, REFERENCE, TRUTH, files_in
from pandas.testing import assert_frame_equal

import anisopol
from anisopol import InputError, _call, _core, arrays


def test_an_error_names_keywords_and_rows_and_no_temporary_file(data_file):
    assert issubclass(InputError, ValueError)
    with pytest.raises(InputError, match=r"^`harmonics` cannot be used with `azimuths`$"):
        anisopol.forward("prem", 20, harmonics=True, azimuths=0)
    with pytest.raises(TypeError, match="did you mean `prior_sigma`"):
        anisopol.invert("prem", data_file, priorsigma=1)
    data = pd.read_csv(data_file)
    bad = data.assign(period=data["period"].where(data.index != 5, -20))
    with pytest.raises(InputError, match=r'^data_1, row 5: period is "-20"'):
        anisopol.invert(REFERENCE, [data, bad])
    with pytest.raises(InputError, match=r"^missing\.csv"):
        anisopol.read_model("missing.csv")
    with pytest.raises(InputError, match="the built-in models are prem and ak135"):
        anisopol.invert("iasp91", data)
    with pytest.raises(InputError, match="the model comes before the data"):
        anisopol.invert(data)


def test_a_warning_of_the_library_is_one_of_python_at_the_callers_line():
    with pytest.warns(anisopol.AnisopolWarning, match="left out") as caught:
        anisopol.simulate(TRUTH, 100, mode=[0, 9], azimuths=0)
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(anisopol.AnisopolWarning):
            anisopol.simulate(TRUTH, 100, mode=[0, 9], azimuths=0)


def test_a_fit_that_does_not_converge_warns_and_returns(data_file):
    with pytest.warns(anisopol.AnisopolWarning) as caught:
        result = anisopol.invert(
            REFERENCE, data_file, parameters="hexagonal", layers=[0, 100], max_iterations=1
        )
    assert not result.converged
    assert any("converge" in str(one.message) for one in caught)


def test_notes_are_logged_unless_quiet(data_file, caplog):
    data = pd.read_csv(data_file).assign(colour="red")
    with caplog.at_level(logging.INFO, "anisopol"):
        assert "colour" in anisopol.harmonics(data, quiet=True).attrs["notes"][0]
        assert caplog.text == ""
        anisopol.harmonics(data)
    assert "colour" in caplog.text


def test_progress_reaches_a_function_or_standard_error(records, capsys):
    steps = []
    anisopol.measure(
        records, 30, progress=lambda *step: steps.append((*step, threading.get_ident()))
    )
    assert steps[-1] == ("event", 6, 6, threading.get_ident())
    anisopol.measure(records, 30, progress=True, quiet=True)
    assert capsys.readouterr().err.startswith(("\revent ", "\rfile "))
    anisopol.measure(records, 30, quiet=True)
    assert capsys.readouterr().err == ""


class _Enough(Exception):
    pass


def test_an_exception_in_the_progress_function_stops_the_work_and_writes_nothing(data_file):
    def stop(*_):
        raise _Enough

    with pytest.raises(_Enough):
        anisopol.sample(REFERENCE, data_file, samples=100_000, progress=stop, out="result")
    assert files_in(".") == {}


@pytest.mark.parametrize(
    "call",
    [
        "anisopol.sample('ak135', sys.argv[1], samples=100_000)",
        "anisopol.forward(tilted, 'log:1:100:4000', azimuths=range(180), mode=2)",
        "anisopol.arrays.forward(tilted, range(1, 9000), 'love_vertical', azimuths=range(900))",
    ],
)
def test_ctrl_c_stops_work_that_would_take_many_minutes(data_file, call):
    # The timer's thread can send the signal only if the call has released the GIL.
    script = f"""
import os, signal, sys, threading, numpy, anisopol
tilted = anisopol.Model([1] * 200, vp=8, vs=numpy.linspace(3, 4.6, 201), density=3, epsilon=0.1,
                        delta=0, gamma=0.1, trend=0, plunge=30)
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(1, os.kill, [os.getpid(), {int(signal.SIGINT)}]).start()
try:
    {call}
except KeyboardInterrupt:
    print("stopped", anisopol.arrays.forward("ak135", 20, "rayleigh_hv") > 0)
"""
    done = subprocess.run(
        [sys.executable, "-c", script, data_file], capture_output=True, timeout=120, check=True
    )
    assert done.stdout == b"stopped True\n"


def test_a_step_that_cannot_be_cut_short_writes_nothing_after_ctrl_c(data_file):
    # Its factorisations take seconds. The interpreter waits for them as it ends.
    script = """
import os, signal, sys, threading, anisopol
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    anisopol.resolution("ak135", sys.argv[1], layers="0:400:1", out="result")
except KeyboardInterrupt:
    print("stopped")
"""
    done = subprocess.run(
        [sys.executable, "-c", script, data_file], capture_output=True, check=True
    )
    assert done.stdout == b"stopped\n"
    assert files_in(".") == {}


def test_threads_neither_change_a_result_nor_mix_their_messages(data_file):
    def fit(count):
        data = pd.read_csv(data_file).assign(**{f"extra{count}": 1})
        return anisopol.invert(REFERENCE, data, **QUICK, threads=count, report=False)

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(fit, [1, 2, 3, 4]))
    for count, result in enumerate(results, 1):
        assert_frame_equal(result.profile, results[0].profile)
        assert [f"extra{count}" in note for note in result.summary["notes"] if "extra" in note] == [
            True
        ]


def _speeds(model):
    return anisopol.forward(model, range(10, 60), observables="love_vertical")["value"].sum()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_can_use_the_solver_after_its_parent():
    model = anisopol.read_model(TRUTH)
    expected = _speeds(model)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(_speeds, [model] * 4).get(120) == [expected] * 4


def test_a_decimal_comma_in_the_locale_changes_nothing(data_file, records, tmp_path, monkeypatch):
    def results():
        fit = anisopol.invert(REFERENCE, pd.read_csv(data_file), **QUICK, prior_sigma="auto")
        tables = [fit.profile, anisopol.measure(records, 32.5), anisopol.kernels(TRUTH, 20.5)]
        return [table.to_csv() for table in tables], fit.summary["settings"], repr(fit)

    expected = results()
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE"], check=True)
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    before = locale.setlocale(locale.LC_ALL)
    try:
        locale.setlocale(locale.LC_ALL, "de_DE")
        assert locale.localeconv()["decimal_point"] == ","
        assert results() == expected
    finally:
        locale.setlocale(locale.LC_ALL, before)


def odd_values():
    endless = []
    endless.append(endless)
    return [
        *(None, True, 0, -1, 1e300, -1e300, 1e-300, np.nan, np.inf, 2**70, 10**5000, 1j),
        *("", " ", "\0", "\udcff", "\ud800", "a=", "0:1:0", b"x", object(), len),
        *([], [[]], [None], [np.nan], [-1, 0], {}, {"a": None}, {1: 2}, endless),
        *(np.zeros((2, 2, 2)), np.array([]), np.array(["a"]), np.ma.masked, pd.DataFrame()),
        *(pd.DataFrame({"value": [object()]}), itertools.count()),
    ]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("command", _core.commands())
def test_an_odd_keyword_raises_input_error_or_nothing(command, data_file, records):
    fit = {"model": REFERENCE, "data": data_file, **QUICK, "report": False}
    small = {"model": TRUTH, "periods": 20}
    # A fault that is found last ends the slow commands once their keywords are read.
    usual = {
        "inspect": {"files": records},
        "measure": {"seismograms": records, "periods": 30, "max_depth": -1},
        "splitting": {"seismograms": records},
        "harmonics": {"data": data_file},
        "synthesise": {"model": TRUTH, "out": "records", "count": 1, "band": (50, 100)},
        "medium": {"model": TRUTH},
        "green": {"model": TRUTH, "depth": 0, "receiver": (1, 2, 3)},
        "completion": {"shell": "bash"},
        "figures": {"source": "missing", "out": "figures"},
        "sample": fit | {"data": "missing.csv"},
        **dict.fromkeys(("invert", "resolution", "network"), fit),
        "recover": fit | {"trials": 1},
    }.get(command, small)
    chance = random.Random(command)
    keywords = sorted(
        {*usual, *(k for k, flag in _call.flags_of(command).items() if flag.is_listed)}
    )
    refused = 0
    for keyword in keywords:
        for value in chance.sample(odd_values(), 6):
            try:
                getattr(anisopol, command)(**usual | {"quiet": True, keyword: value})
            except InputError:
                refused += 1
    assert refused > 2 * len(keywords)


@pytest.mark.filterwarnings("ignore")
def test_an_odd_array_raises_input_error_or_nothing():
    layers = {"thickness": 30, "vp": [6, 8], "vs": [3.5, 4.5], "density": 3, "reference_period": 1}
    usual = {"periods": 20, "observables": "love_vertical", "azimuths": 0, "mode": 0}
    usual |= {"model": anisopol.Model(**layers), "slowness": 0.04, "threads": None}
    calls = [
        (anisopol.Model, layers | {"qmu": 0, "stiffness": None, "earth": "flat"}),
        (arrays.forward, usual | {"theory": "exact", "reference": None}),
        (arrays.jacobian, usual | {"parameters": "G"}),
        (arrays.kernels, usual | {"parameters": "G", "depths": 5}),
    ]
    answered = 0
    for function, keywords in calls:
        for keyword in keywords:
            for value in odd_values():
                with contextlib.suppress(InputError):
                    function(**keywords | {keyword: value})
                    answered += 1
    assert 0 < answered < 200
