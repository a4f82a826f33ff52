"""Models from arrays, and the solver's arrays."""

import pickle

import numpy as np
import pandas as pd
import pytest
from conftest import TRUTH
from numpy.testing import assert_allclose

import anisopol
from anisopol import InputError, Model, arrays

LAYERS = {
    "thickness": np.array([15.0, 20, 70, 0]),
    "vp": np.array([5.9, 6.6, 8.0, 8.3]),
    "vs": np.array([3.4, 3.8, 4.5, 4.7]),
    "density": np.array([2.7, 2.9, 3.3, 3.4]),
}
FABRIC = {"epsilon": [0, 0.05, -0.04, 0], "delta": 0, "gamma": [0, 0.06, -0.03, 0]}
AXES = {"trend": [0, 200, 40, 0], "plunge": [90, 50, 20, 90]}
NAMES = ["love_vertical", "rayleigh_group_velocity", "rayleigh_tilt", "sks_splitting_intensity"]


def test_a_poisson_half_space_has_rayleighs_speed_and_no_love_wave():
    model = Model(vp=3 * np.sqrt(3), vs=3, density=2.5)
    speed = arrays.forward(model, 10, "rayleigh_phase_velocity")
    assert speed.shape == ()
    assert_allclose(speed, 3 * np.sqrt(2 - 2 / np.sqrt(3)), rtol=1e-8)
    assert np.isnan(arrays.forward(model, 10, "love_phase_velocity"))
    assert np.isnan(arrays.jacobian(model, 10, "love_phase_velocity", "vs").derivatives).all()


@pytest.mark.parametrize("theory", ["exact", "first-order"])
def test_the_array_holds_the_tables_values_by_observable_period_and_azimuth(theory):
    periods, azimuths = [20, 35, 60], [10, 70]
    values = arrays.forward(TRUTH, periods, NAMES, azimuths=azimuths, theory=theory)
    table = anisopol.forward(TRUTH, periods, observables=NAMES, azimuths=azimuths, theory=theory)
    assert len(table) == values.size
    for row in table.itertuples():
        place = NAMES.index(row.observable), periods.index(row.period), azimuths.index(row.azimuth)
        assert_allclose(values[place], row.value, rtol=1e-9, atol=1e-14)


@pytest.mark.parametrize("seed", range(3))
def test_the_jacobian_matches_finite_differences(seed):
    model = Model(**LAYERS, **FABRIC, **AXES)
    request = {"periods": [18, 45], "observables": NAMES, "azimuths": [25, 100, 250]}
    found = arrays.jacobian(model, parameters="constants", **request)
    assert found.derivatives.shape == (4, 2, 3, 22, 4)
    assert_allclose(found.values, arrays.forward(model, **request), rtol=1e-8, atol=1e-10)

    change = np.random.default_rng(seed).normal(size=(22, 4)) * [1, 1, 1, 0]
    change[found.parameters.index("rho")] /= 50
    stiffness = np.zeros((4, 6, 6))
    for name, row in zip(found.parameters, change, strict=True):
        if name != "rho":
            i, j = int(name[1]) - 1, int(name[2]) - 1
            stiffness[:, i, j] = stiffness[:, j, i] = row

    def at(step):
        density = model.density + step * change[found.parameters.index("rho")]
        changed = Model(
            model.thickness[:-1], stiffness=model.stiffness + step * stiffness, density=density
        )
        return arrays.forward(changed, **request)

    linear = np.tensordot(found.derivatives, change, 2)
    assert np.abs(linear).max(axis=(1, 2)).min() > 1e-3
    assert_allclose(linear, (at(0.01) - at(-0.01)) / 0.02, atol=2e-6, rtol=1e-4)


def test_scaling_every_speed_obeys_the_sum_rule():
    # c(kv, T) = k c(v, kT), so the derivatives by ln(vp) and ln(vs) sum to c² / U.
    names = ["rayleigh_phase_velocity", "rayleigh_group_velocity"]
    (phase, group), derivatives, _ = arrays.jacobian("ak135", [15, 50], names, ["vp", "vs"])
    assert derivatives.shape[-1] == len(anisopol.read_model("ak135").tops)
    assert_allclose(derivatives[0].sum(axis=(1, 2)), phase**2 / group, rtol=1e-6)
    assert arrays.jacobian(Model(**LAYERS), 20, names[0], "G").parameters == ["Gc", "Gs"]


def test_kernels_integrate_to_the_jacobian():
    model = Model(**LAYERS, **FABRIC, **AXES)
    points, weights = np.polynomial.legendre.leggauss(12)
    request = (model, [30, 60], NAMES, ["G", "vs"])
    found = arrays.kernels(*request, azimuths=[25, 100, 140], depths=70 + 35 * points)
    whole = arrays.jacobian(*request, azimuths=[25, 100, 140])
    assert found.parameters == whole.parameters == ["Gc", "Gs", "vs"]
    assert_allclose(35 * found.kernels @ weights, whole.derivatives[..., 2], atol=1e-4)


def test_a_model_of_arrays_is_the_model_of_the_same_table():
    columns = {
        "thickness": [4, 7, 60, 0],
        "density": [1.03, 2.9, 3.3, 3.4],
        "vp": [1.5, 6.8, np.nan, 8.2],
        "vs": [0, 3.9, np.nan, 4.5],
        **{
            name: [np.nan, np.nan, value, np.nan]
            for name, value in {
                "vpv": 8.3,
                "vph": 8,
                "vsv": 4.6,
                "vsh": 4.5,
                "eta": 1,
                "trend": 30,
                "plunge": 10,
            }.items()
        },
        "qmu": [0, 500, 100, 80],
    }
    model = Model(**columns)
    assert (model.water_depth, model.tops.tolist(), model.earth) == (4, [0, 7, 67], "flat")
    request = ([12, 40], ["rayleigh_phase_velocity", "love_vertical"])
    expected = arrays.forward(pd.DataFrame(columns), *request)
    assert_allclose(arrays.forward(model, *request), expected, rtol=1e-12)


@pytest.mark.parametrize("source", ["prem", TRUTH, None])
def test_a_model_survives_pickling_saving_and_its_table(source):
    model = anisopol.read_model(source) if source else Model(**LAYERS, earth="spherical", qmu=90)
    model.save("model.csv")
    with pytest.raises(InputError, match="already exists"):
        model.save("model.csv")
    request = ([20, 100], ["rayleigh_phase_velocity", "love_group_velocity"])
    expected = arrays.forward(model, *request)
    assert_allclose(
        arrays.forward(pickle.loads(pickle.dumps(model)), *request), expected, rtol=1e-10
    )
    for copy in ("model.csv", model.to_frame()):
        assert_allclose(arrays.forward(copy, *request), expected, rtol=1e-5)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"vs": [3.4, 3.8, 4500, 4.7]}, "row 2 of the model.*m/s"),
        ({"vs": [3.4, 0, 4.5, 4.7]}, "row 1.*only the top row may be water"),
        ({"vs": [3.4, np.nan, 4.5, 4.7]}, "row 1.*vs is missing"),
        ({"vp": [6, 7]}, "vp has 2 values, but there are 4"),
        ({"thickness": [15, -1, 3]}, "row 1.*thickness is -1"),
        ({"density": np.inf}, "must be finite"),
        ({"densty": 3}, 'did you mean "density"'),
        ({"stiffness": np.triu(np.ones((6, 6)))}, "symmetric"),
        ({"vs": "fast"}, "vs is of type str"),
        ({"earth": "round"}, "round"),
    ],
)
def test_a_bad_array_is_named(change, message):
    with pytest.raises(InputError, match=message):
        Model(**LAYERS | change)
