"""The manual's Python, and the notebook."""

import re
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT, need


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_of_a_page_runs(page):
    need("matplotlib")
    need("xarray")
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)
    assert blocks
    subprocess.run([sys.executable, "-c", "\n".join(blocks)], check=True, capture_output=True)


def test_the_notebook_finds_the_fabric_in_its_seismograms(monkeypatch):
    need("obspy")
    monkeypatch.delenv("MPLBACKEND")
    formats, client = need("nbformat"), need("nbclient")
    notebook = formats.read(shutil.copy(ROOT / "python/seismograms_to_fabric.ipynb", "."), 4)
    check = """
direction = result.profile.query("parameter == 'G_direction' and top <= 60 < bottom")
assert result.summary["mantle_fabric_probability"] > 0.95
assert abs(direction["value"].item() - 30) < 10, direction
"""
    notebook.cells.append(formats.v4.new_code_cell(check))
    client.NotebookClient(notebook, timeout=1200).execute()
    shown = [
        kind
        for cell in notebook.cells
        for one in cell.get("outputs", ())
        for kind in one.get("data", ())
    ]
    assert "image/png" in shown
    assert "text/html" in shown
