"""A result as text, and as HTML for a notebook."""

from collections.abc import Mapping
from html import escape
from typing import Any

import pandas as pd

_HEADLINES = (
    "mantle_fabric_probability",
    "crust_fabric_probability",
    "anisotropy_detected",
    "isotropy_p_value",
    "data_explained",
    "chi2_per_datum",
    "degrees_of_freedom",
    "rms_normalised",
    "stations",
    "failed",
    "not_converged",
)


def _headlines(summary: Mapping[str, Any]) -> list[str]:
    return [
        f"{key}: {summary[key]:.3g}"
        if isinstance(summary[key], float)
        else f"{key}: {summary[key]}"
        for key in _HEADLINES
        if summary.get(key) is not None
    ]


def _title(summary: Mapping[str, Any]) -> str:
    state = "converged" if summary["converged"] else "NOT converged"
    return f"Result of anisopol {summary['command']}, {state}"


def _fabrics(fabrics: pd.DataFrame) -> pd.DataFrame:
    """A row for each layer, with the mean of each number that describes its fabric."""
    by_layer = fabrics.groupby("layer", sort=False)[["probability", "axis"]].first()
    means = fabrics.pivot(index="layer", columns="parameter", values="value")
    sigmas = fabrics.pivot(index="layer", columns="parameter", values="sigma")
    for name in fabrics["parameter"].unique():
        digits = 3 if name == "strength" else 0
        by_layer[name] = [
            "" if pd.isna(mean) else f"{mean:.{digits}f} ± {sigma:.{digits}f}"
            for mean, sigma in zip(
                means[name][by_layer.index], sigmas[name][by_layer.index], strict=True
            )
        ]
    return by_layer.reset_index()


def _main_table(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame | None:
    if "fabrics" in tables:
        return _fabrics(tables["fabrics"])
    if "status" in tables:
        return tables["status"].set_index("station").drop(columns="folder").reset_index()
    name = next((one for one in ("profile", "unknowns", "recovery") if one in tables), None)
    return None if name is None else tables[name].dropna(axis="columns", how="all")


def text_of(summary: Mapping[str, Any], tables: Mapping[str, pd.DataFrame]) -> str:
    """What the program printed; a folder that did not keep that gives its main numbers."""
    lines = [_title(summary)]
    if "text" in summary:
        lines.append(summary["text"].rstrip())
    else:
        lines += [*summary.get("answer", ()), *_headlines(summary)]
        lines += [f"warning: {text}" for text in summary.get("warnings", ())]
    return "\n".join([*lines, "Tables: " + ", ".join(tables)])


def html_of(summary: Mapping[str, Any], tables: Mapping[str, pd.DataFrame]) -> str:
    parts = [f"<h4>{escape(_title(summary))}</h4>"]
    parts += [f"<p>{escape(text)}</p>" for text in summary.get("answer", ())]
    if "answer" not in summary:
        parts.append(f"<p>{escape('; '.join(_headlines(summary)))}</p>")
    parts += [f"<p><b>Warning:</b> {escape(text)}</p>" for text in summary.get("warnings", ())]
    if (table := _main_table(tables)) is not None:
        parts.append(
            table.to_html(index=False, max_rows=24, na_rep="", float_format="{:.3g}".format)
        )
    if "text" in summary:
        whole = f"<pre>{escape(summary['text'])}</pre>"
        parts.append(f"<details><summary>The whole summary</summary>{whole}</details>")
    parts.append(f"<p>Tables: <code>{escape(', '.join(tables))}</code></p>")
    return "<div>" + "\n".join(parts) + "</div>"
