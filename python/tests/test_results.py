"""Storing, loading, showing and drawing results."""

import gc
import json
import pickle
import shutil
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import QUICK, REFERENCE, ROOT, files_in, need, program
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import anisopol
from anisopol import InputError


@pytest.fixture
def result(data_file):
    return anisopol.invert(anisopol.read_model(REFERENCE), pd.read_csv(data_file), **QUICK)


@pytest.fixture
def pyplot():
    module = need("matplotlib.pyplot")
    yield module
    module.close("all")


def test_a_saved_result_of_objects_repeats_with_the_program(result):
    result.save("deep/saved")
    shutil.move("deep/saved", "moved")
    program("invert", "moved/run.toml", "--out=again")
    assert files_in("again")["profile.csv"] == files_in("moved")["profile.csv"]
    assert_frame_equal(anisopol.load("again").profile, result.profile)
    assert "report.html" in files_in("moved")


def test_saving_replaces_a_result_only_by_force_and_keeps_other_files(result, sampled):
    sampled.save("folder")
    Path("folder/notes.txt").write_text("mine")
    before = files_in("folder")
    with pytest.raises(InputError, match="already exists"):
        result.save("folder")
    assert files_in("folder") == before
    result.save("folder", force=True)
    assert files_in("folder") == files_in(result.save("clean")) | {"notes.txt": b"mine"}
    Path("folder/inputs/data.csv").write_text("edited")
    with pytest.raises(InputError, match=r"data\.csv: is no result's copy"):
        result.save("folder", force=True)


def test_nothing_is_left_in_the_temporary_folder(data_file, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    data = pd.read_csv(data_file).assign(station="A")
    anisopol.invert(REFERENCE, data, **QUICK)
    with pytest.raises(InputError):
        anisopol.network(REFERENCE, data.drop(columns="value"))
    network = anisopol.network(REFERENCE, data, **QUICK)
    assert len(network["A"].profile) == 12
    del network
    gc.collect()
    assert list(tmp_path.iterdir()) == []


def test_folders_of_the_first_release_load():
    stored = ROOT / "tests/released/result"
    result = anisopol.load(stored)
    assert (result.command, result.converged) == ("invert", True)
    assert_frame_equal(result.profile, pd.read_csv(stored / "profile.csv"))
    assert "chi2_per_datum" in repr(result)
    assert np.isfinite(anisopol.arrays.forward(result.model, 30, "love_vertical"))
    assert len(anisopol.load(ROOT / "tests/released/network/stations/A").fit) > 0


def test_a_damaged_folder_is_refused(result):
    with pytest.raises(InputError, match="no finished result"):
        anisopol.load(".")
    result.save("folder")
    for change, message in [
        ({"format_version": 99}, "later format"),
        ({"files": ["../secret.csv"]}, "does not list"),
        ({"files": ["lost.csv"]}, "lost.csv: cannot be read"),
        ({"command": 3}, "not the summary"),
    ]:
        Path("folder/summary.json").write_text(json.dumps(result.summary | change))
        with pytest.raises(InputError, match=message):
            anisopol.load("folder")


def test_a_result_shows_what_the_program_prints(result, data_file):
    flags = ["--layers=0,35,100,200", "--parameters=G", "--theory=first-order", "--out=printed"]
    printed = program("invert", "--model", REFERENCE, "--data", data_file, *flags).decode()
    assert printed.splitlines()[0] in repr(result)
    assert printed.splitlines()[0] in repr(pickle.loads(pickle.dumps(result)))
    assert "G_direction" in result._repr_html_()
    with pytest.raises(AttributeError, match=r"its tables are.*profile"):
        _ = result.profiles


def test_a_networks_names_survive_and_are_escaped(data_file):
    names = ["007", "NA", "=1+1", "#1", "'=x", "<b>é,x"]
    data = pd.concat(pd.read_csv(data_file).assign(station=name) for name in names)
    anisopol.network(REFERENCE, data, **QUICK, report=False).save("saved")
    result = anisopol.load("saved")
    assert list(result) == list(result.profiles["station"].unique()) == names
    assert result["<b>é,x"].converged
    assert "<b>é" not in result._repr_html_()


def test_the_posterior_has_the_profiles_means(sampled):
    need("xarray")
    posterior = sampled.to_xarray()
    assert (posterior.sizes["chain"], posterior.sizes["draw"]) == (4, 50)
    third = sampled.samples.query("run == 3 and layer == 'lid'")
    assert_allclose(posterior["gamma"].sel(chain=2, layer="lid"), third["gamma"])
    assert_allclose(
        posterior["has_fabric"].mean(["chain", "draw"]),
        sampled.fabrics.groupby("layer", sort=False)["probability"].first(),
    )
    # The profile is a mean over each interval, and the Dataset is a value at its middle.
    profile = sampled.profile.query("parameter == 'Gs'")
    assert profile["value"].abs().max() > 0.015
    assert_allclose(posterior["Gs"].mean(["chain", "draw"]), profile["value"], atol=0.003)
    assert "lid" in sampled._repr_html_()


def test_arviz_takes_the_posterior(sampled):
    arviz = need("arviz")
    posterior = sampled.to_xarray()
    summary = arviz.summary(posterior, var_names=["gamma"], round_to=6)
    assert_allclose(
        summary["mean"].astype(float), posterior["gamma"].mean(["chain", "draw"]), atol=1e-5
    )


def test_only_a_sample_has_a_posterior(result):
    with pytest.raises(InputError, match="only a result of sample"):
        result.to_xarray()


def test_the_profile_is_drawn_in_the_current_style(result, pyplot):
    result.profile.loc[result.profile["top"] == 0, "p_value"] = 0.5
    with pyplot.rc_context({"axes.prop_cycle": "cycler(color=['#123456'])"}):
        figure = result.plot("profile")
        line = figure.axes[0].lines[0]
        assert need("matplotlib.colors").to_hex(line.get_color()) == "#123456"
    # Only a fabric that differs from zero is in colour.
    rows = result.profile.query("parameter == 'G'")
    assert (rows["p_value"] < 0.05).tolist() == [False, True, True]
    assert_allclose(line.get_xdata()[::2], 100 * rows["value"].where(rows["p_value"] < 0.05))
    assert figure.axes[0].get_ylim() == (200, 0)
    assert figure.axes[1].get_xlim() == (0, 180)
    with pytest.raises(InputError, match="there are profile, fit"):
        result.plot("map")


def test_every_kind_of_result_draws(data_file, sampled, pyplot):
    terms = {**QUICK, "station_terms": "misorientation"}
    for result, labels in [
        (sampled, "profile fit"),
        (anisopol.invert(REFERENCE, anisopol.harmonics(data_file), **QUICK), "profile fit"),
        (anisopol.resolution(REFERENCE, periods=[20, 40], **terms), "resolution errors"),
        (anisopol.recover(REFERENCE, data_file, trials=2, **QUICK), "recovery"),
        (anisopol.recover(REFERENCE, data_file, trials=2, spike=True, **QUICK), "recovery"),
        (anisopol.recover(REFERENCE, data_file, trials=3, pattern="prior", **QUICK), "recovery"),
    ]:
        figures = result.plot()
        assert [figure.get_label() for figure in figures] == labels.split()
        assert all(figure.axes[0].has_data() for figure in figures)
        figures[0].savefig("figure.svg")


def test_a_networks_bars_point_along_the_fast_direction(data_file, pyplot):
    data = pd.concat(pd.read_csv(data_file).assign(station=name) for name in "AB")
    stations = pd.DataFrame({"station": ["A", "B"], "longitude": [179, -179], "latitude": [1, 2]})
    result = anisopol.network(REFERENCE, data, stations=stations, **QUICK, report=False)
    (figure,) = result.plot(depth=50)
    bars = figure.axes[0].collections[0]
    expected = result["A"].profile.query("parameter == 'G_direction' and top == 35")["value"].item()
    assert_allclose(np.degrees(np.arctan2(bars.U, bars.V)) % 180, expected)
    assert bars.X.tolist() == [179, 181]
    assert len(result.plot()[0].axes) == 3
