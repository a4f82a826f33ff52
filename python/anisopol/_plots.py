"""Matplotlib figures of a result's tables. They take their colours and fonts from the style."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from anisopol._core import InputError

Tables = Mapping[str, pd.DataFrame]

_ORDERS = {"G": 2, "B": 2, "H": 2, "E": 4, "J": 1, "K": 1, "M": 1, "D": 3}
_TURNS = {f"{pair}_direction": 360 / order for pair, order in _ORDERS.items()} | {"trend": 360}
_PARTS = {pair + part for pair in _ORDERS for part in "cs"}
# A sample has every parameter, and these are the ones that describe its fabric.
_SAMPLED = ("fabric", "G", "G_direction", "plunge")
# Each of its waves has a period of its own, on which the prediction does not depend.
_SKS = "sks_splitting_intensity"
_GREY = "0.65"
_UNITS = {"velocity": " (km/s)", "intensity": " (s)"}


def _panels(
    label: str, count: int, across: int, size: tuple[float, float], **shared: Any
) -> tuple[Figure, list[Axes]]:
    """A grid of panels, each of the given size in inches."""
    columns = min(count, across)
    rows = math.ceil(count / columns)
    figure, grid = plt.subplots(
        rows,
        columns,
        figsize=(size[0] * columns + 0.8, size[1] * rows + 0.4),
        squeeze=False,
        layout="constrained",
        **shared,
    )
    figure.set_label(label)
    for spare in grid.flat[count:]:
        spare.remove()
    return figure, list(grid.flat[:count])


def _depth_panels(label: str, count: int, table: pd.DataFrame) -> tuple[Figure, list[Axes]]:
    figure, panels = _panels(label, count, 4 if count != 5 else 5, (2.1, 3.8), sharey=True)
    panels[0].set_ylim(table["bottom"].max(), table["top"].min())
    for axes in panels[:: 4 if count != 5 else 5]:
        axes.set_ylabel("Depth (km)")
    return figure, panels


def _steps(axes: Axes, rows: pd.DataFrame, values: Any, **style: Any) -> None:
    axes.plot(np.repeat(np.asarray(values), 2), rows[["top", "bottom"]].to_numpy().ravel(), **style)


def _band(axes: Axes, rows: pd.DataFrame, low: Any, high: Any, **style: Any) -> None:
    depths = rows[["top", "bottom"]].to_numpy().ravel()
    low, high = np.repeat(np.asarray(low), 2), np.repeat(np.asarray(high), 2)
    axes.fill_betweenx(depths, low, high, linewidth=0, **{"color": "C0", **style})


def _is_angle(name: str) -> bool:
    return name in _TURNS or name == "plunge"


def _intervals(rows: pd.DataFrame) -> list[tuple[Any, Any, str]]:
    if "q50" in rows:
        return [(rows["q025"], rows["q975"], "95 %"), (rows["q16"], rows["q84"], "68 %")]
    return [(rows["value"] - rows["sigma"], rows["value"] + rows["sigma"], "±1σ")]


def _is_unknown(profile: pd.DataFrame) -> "pd.Series[bool]":
    """The rows that must not be read as findings."""
    is_from_prior = profile["sigma"] > 0.8 * profile["prior_sigma"]
    if "p_value" in profile:
        return (profile["p_value"] >= 0.05) | (profile["p_value"].isna() & is_from_prior)
    # Where most samples have no fabric, the angles are those of a few.
    fabric = profile[profile["parameter"] == "fabric"]
    is_isotropic = profile["top"].isin(fabric["top"][fabric["value"] < 0.5])
    return profile["parameter"].map(_is_angle).astype(bool) & (is_isotropic | is_from_prior)


def _draw_direction(axes: Axes, rows: pd.DataFrame, turn: float, colour: str) -> None:
    """It is drawn in its usual range, and what passes one end comes in at the other."""
    value = rows["q50" if "q50" in rows else "value"]
    shift = value % turn - value
    for i, (low, high, _) in enumerate(_intervals(rows)):
        for offset in (shift, shift - turn, shift + turn):
            _band(axes, rows, low + offset, high + offset, alpha=0.2 + i / 10, color=colour)
    axes.vlines(value + shift, rows["top"], rows["bottom"], color=colour)


def _draw_amount(axes: Axes, rows: pd.DataFrame, scale: float, colour: str) -> None:
    is_grey = colour == _GREY
    for i, (low, high, label) in enumerate(_intervals(rows)):
        style = {"alpha": 0.2 + i / 10, "color": colour, "label": None if is_grey else label}
        _band(axes, rows, scale * low, scale * high, **style)
    column, label = ("q50", "median") if "q50" in rows else ("value", "value")
    _steps(axes, rows, scale * rows[column], color=colour, label=None if is_grey else label)


def _draw_parameter(axes: Axes, name: str, rows: pd.DataFrame) -> None:
    scale = 1 if _is_angle(name) else 100
    if name == "fabric":
        _steps(axes, rows, scale * rows["value"], color="C0")
    for colour, is_drawn in (("C0", ~rows["is_unknown"]), (_GREY, rows["is_unknown"])):
        if name == "fabric" or not is_drawn.any():
            continue
        numbers = rows.columns.intersection(["value", "q025", "q16", "q50", "q84", "q975"])
        part = rows.assign(**{one: rows[one].where(is_drawn) for one in numbers})
        if name in _TURNS:
            _draw_direction(axes, part, _TURNS[name], colour)
        else:
            _draw_amount(axes, part, scale, colour)
    if (turn := _TURNS.get(name)) is not None:
        axes.set(xlim=(0, turn), xticks=np.linspace(0, turn, 5 if turn == 360 else 4))
    elif name in _ORDERS or name == "fabric":
        axes.set_xlim(0, 102 if name == "fabric" else None)
    elif name == "plunge" and "q50" in rows:
        axes.set(xlim=(0, 90), xticks=range(0, 91, 30))
    titles = {"fabric": "Probability of a fabric", "G_direction": "Fast direction of G"}
    axes.set_xlabel(titles.get(name, name.replace("_", " ")) + (" (°)" if scale == 1 else " (%)"))


def draw_profile(tables: Tables) -> Figure:
    profile = tables["profile"].assign(is_unknown=_is_unknown)
    names = [name for name in profile["parameter"].unique() if name not in _PARTS]
    if "fabric" in names:
        names = list(_SAMPLED)
    figure, panels = _depth_panels("profile", len(names), profile)
    for axes, name in zip(panels, names, strict=True):
        _draw_parameter(axes, name, profile[profile["parameter"] == name])
    keys: dict[str, Any] = {}
    for axes in panels:
        handles, labels = axes.get_legend_handles_labels()
        keys |= dict(zip(labels, handles, strict=True))
    if profile["is_unknown"][profile["parameter"].isin(names)].any():
        keys["unknown"] = Line2D([], [], color=_GREY)
    panels[0].legend(list(keys.values()), list(keys), frameon=False, fontsize="small")
    return figure


def _draw_events(axes: Axes, rows: pd.DataFrame, norm: LogNorm) -> None:
    """Points for the data and a line for their prediction, in the colour of their period."""
    colours = plt.get_cmap()
    is_sks = rows["observable"].iloc[0] == _SKS
    for _, same in rows.sort_values("backazimuth").groupby("observable" if is_sks else "period"):
        colour = "C0" if is_sks else colours(norm(same["period"].iloc[0]))
        axes.plot(
            same["backazimuth"], same["observed"], ".", color=colour, markersize=2.5, alpha=0.5
        )
        for _, mode in same.groupby("mode"):
            axes.plot(mode["backazimuth"], mode["predicted"], color=colour, linewidth=1, zorder=3)
    axes.set(xlim=(0, 360), xticks=range(0, 361, 90), xlabel="Back-azimuth (°)")


def _draw_harmonics(axes: Axes, rows: pd.DataFrame) -> None:
    terms = rows.sort_values("period").groupby(["mode", "order", "term"])
    for i, (_, same) in enumerate(terms):
        first = same.iloc[0]
        label = f"{first['term']} {first['order']:g}θ" if first["order"] else "mean"
        label += f", mode {first['mode']}" if first["mode"] else ""
        axes.errorbar(same["period"], same["observed"], same["sigma"], fmt=".", color=f"C{i}")
        axes.plot(same["period"], same["predicted"], "_-", color=f"C{i}", label=label)
    axes.set_xlabel("Period (s)")
    axes.legend(frameon=False, fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5))


def draw_fit(tables: Tables) -> Figure:
    fit = tables["fit"]
    # A mean would flatten the harmonics beside it, so it has a panel of its own.
    kind = np.where(fit["azimuth"].notna(), "events", np.where(fit["order"] == 0, "mean", "terms"))
    groups = [rows for _, rows in fit.groupby([fit["observable"], kind, fit["unit"]], sort=False)]
    figure, panels = _panels("fit", len(groups), 2 if len(groups) == 4 else 3, (3.2, 2.4))
    periods = fit["period"][(fit["observable"] != _SKS) & (kind == "events")]
    norm = LogNorm(periods.min() / 1.05, periods.max() * 1.2) if len(periods) else LogNorm()
    for axes, rows in zip(panels, groups, strict=True):
        name = rows["observable"].iloc[0]
        if rows["azimuth"].notna().all():
            _draw_events(axes, rows, norm)
        else:
            _draw_harmonics(axes, rows)
        is_absolute = rows["unit"].iloc[0] == "absolute"
        unit = _UNITS.get(name.rpartition("_")[2], "") if is_absolute else " (fraction)"
        axes.set_title(name + unit, fontsize="medium")
    if len(periods):
        ticks = np.unique(periods)
        bar = figure.colorbar(
            plt.cm.ScalarMappable(norm),
            ax=panels,
            label="Period (s)",
            ticks=ticks[:: math.ceil(len(ticks) / 8)].tolist(),
            format="%.3g",
            aspect=35,
        )
        bar.minorticks_off()
    return figure


def draw_resolution(tables: Tables) -> Figure:
    unknowns = tables["unknowns"]
    matrix = tables["resolution"]["resolution"].to_numpy().reshape(len(unknowns), -1)
    order = np.argsort(pd.factorize(unknowns["parameter"])[0], kind="stable")
    figure, (axes,) = _panels("resolution", 1, 1, (5.2, 4.6))
    image = axes.imshow(matrix[np.ix_(order, order)], cmap="RdBu_r", vmin=-1, vmax=1, aspect="auto")
    sizes = unknowns.groupby("parameter", sort=False).size()
    ends = np.cumsum(sizes.to_numpy()) - 0.5
    axes.set_xticks(ends - sizes.to_numpy() / 2, list(sizes.index), rotation="vertical")
    axes.set_yticks(ends - sizes.to_numpy() / 2, list(sizes.index))
    for end in ends[:-1]:
        axes.axhline(end, color="0.7", linewidth=0.5)
        axes.axvline(end, color="0.7", linewidth=0.5)
    axes.set(xlabel="True parameter, from the top layer down", ylabel="Estimate")
    figure.colorbar(image, label="Resolution")
    return figure


def _of_layers(table: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    """The rows of each parameter that has a depth, which those of the sensor have not."""
    layers = table[table["bottom"] > table["top"]]
    return [(str(name), rows) for name, rows in layers.groupby("parameter", sort=False)]


def draw_errors(tables: Tables) -> Figure:
    groups = _of_layers(tables["unknowns"])
    figure, panels = _depth_panels("errors", len(groups), tables["unknowns"])
    for axes, (name, rows) in zip(panels, groups, strict=True):
        scale, unit = (1, "°") if _is_angle(name) else (100, "%")
        _steps(axes, rows, scale * rows["prior_sigma"], color="0.5", linestyle="--", label="prior")
        _steps(axes, rows, scale * rows["sigma"], label="with the data")
        axes.set_xlabel(f"Error of {name} ({unit})")
        axes.set_xlim(left=0)
    panels[0].legend(frameon=False)
    return figure


def draw_recovery(tables: Tables) -> Figure:
    """One case against depth; of many, such as spikes, each recovered value against its truth."""
    recovery = tables["recovery"]
    groups = _of_layers(recovery)
    is_one = recovery["case"].nunique() == 1 and recovery["truth"].notna().any()
    if is_one:
        figure, panels = _depth_panels("recovery", len(groups), recovery)
    else:
        figure, panels = _panels("recovery", len(groups), 4, (2.6, 2.6))
    for axes, (name, rows) in zip(panels, groups, strict=True):
        scale, unit = (1, "°") if _is_angle(name) else (100, "%")
        truth, mean, scatter = (scale * rows[one] for one in ("truth", "mean", "scatter"))
        axes.set_xlabel(f"{name} ({unit})")
        if is_one:
            _band(axes, rows, mean - scatter, mean + scatter, alpha=0.2, label="scatter")
            _steps(axes, rows, mean, color="C0", label="recovered")
            _steps(axes, rows, truth, color="C1", linestyle="--", label="truth")
        elif truth.notna().any():
            axes.errorbar(truth, mean, scatter, fmt="o", markersize=3, label="recovered")
            axes.axline((0, 0), slope=1, color="C1", linestyle="--", label="truth")
        else:  # Each trial drew its own truth.
            _steps(axes, rows, scatter, label="scatter about the truth")
            _steps(axes, rows, scale * rows["sigma"], linestyle="--", label="stated error")
            axes.set(ylim=(rows["bottom"].max(), rows["top"].min()), ylabel="Depth (km)")
    panels[0].legend(frameon=False, fontsize="small")
    return figure


def drawers_of(tables: Tables) -> dict[str, Callable[[Tables], Figure]]:
    """By the labels of the figures that these tables allow."""
    drawers = (
        ("profile", "profile", draw_profile),
        ("fit", "fit", draw_fit),
        ("resolution", "resolution", draw_resolution),
        ("errors", "unknowns", draw_errors),
        ("recovery", "recovery", draw_recovery),
    )
    return {label: draw for label, table, draw in drawers if table in tables}


def _layers_of_map(rows: pd.DataFrame, depth: float | None) -> list[tuple[str, pd.DataFrame]]:
    layers = np.unique(rows[["top", "bottom"]].to_numpy(dtype=float), axis=0)
    picked = np.unique(np.linspace(0, len(layers) - 1, 6).round().astype(int))
    depths = layers[picked].mean(axis=1) if depth is None else [depth]
    found = [(one, rows[(rows["top"] <= one) & (one < rows["bottom"])]) for one in depths]
    if found[0][1].empty:
        raise InputError(f"depth is {depth} km; the profiles end at {rows['bottom'].max():g} km")
    return [(f"At {one:g} km", there) for one, there in found]


def draw_map(profiles: pd.DataFrame, parameter: str, depth: float | None) -> Figure:
    """A bar is grey unless its station converged and its direction is known to 1/9 of its range."""
    rows = profiles[profiles["parameter"] == parameter].dropna(subset=["longitude", "direction"])
    if rows.empty:
        raise InputError(f"no station has both coordinates and a direction of {parameter}")
    longitudes = rows["longitude"] % 360
    if np.ptp(longitudes.to_numpy()) < np.ptp(rows["longitude"].to_numpy()) - 1e-6:
        rows = rows.assign(longitude=longitudes)  # The network straddles the date line.
    layers = _layers_of_map(rows, depth)
    figure, panels = _panels("map", len(layers), 3, (3.6, 3.6), sharex=True, sharey=True)
    largest = max(float(there["value"].max()) for _, there in layers)
    for axes, (title, there) in zip(panels, layers, strict=True):
        angle = np.radians(there["direction"].to_numpy())
        limit = _TURNS[f"{parameter}_direction"] / 9
        is_clear = (there["sigma_direction"] < limit) & (there["converged"] == 1)
        bars = axes.quiver(
            there["longitude"],
            there["latitude"],
            there["value"] * np.sin(angle),
            there["value"] * np.cos(angle),
            color=["C0" if one else "0.7" for one in is_clear],
            pivot="middle",
            headwidth=1,
            headlength=0,
            headaxislength=0,
            scale=largest / 0.5,
            scale_units="inches",
        )
        axes.plot(there["longitude"], there["latitude"], "k.", markersize=3)
        key = float(f"{largest:.1g}")
        axes.quiverkey(bars, 0.88, 1.04, key, f"{parameter} = {100 * key:g} %", labelpos="W")
        axes.set_title(title, loc="left", fontsize="medium")
        axes.set(xlabel="Longitude (°)", ylabel="Latitude (°)")
        axes.margins(0.2)
        axes.set_aspect(1 / max(0.1, math.cos(math.radians(rows["latitude"].mean()))))
        axes.label_outer()
    return figure
