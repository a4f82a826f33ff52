"""Results: what a result folder holds, as tables."""

import hashlib
import json
import os
import shutil
import tempfile
import weakref
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Any, overload

import pandas as pd

from anisopol import _core, _display, _posterior
from anisopol._core import InputError
from anisopol._errors import optional_module, wrong_kind
from anisopol._model import Model, PathLike, _model_of_text
from anisopol._tables import table_of

if TYPE_CHECKING:
    import xarray
    from matplotlib.figure import Figure

_SUMMARY = "summary.json"


def _read(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise InputError(f"{file}: cannot be read: {error.strerror}") from None


def _summary_in(folder: Path) -> dict[str, Any]:
    file = folder / _SUMMARY
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder")
    if not file.is_file():
        raise InputError(f"{folder}: holds no finished result, since it has no {_SUMMARY}")
    try:
        summary = json.loads(_read(file))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{file}: is not JSON: {error}") from None
    kinds = {"format_version": int, "command": str, "converged": bool}
    if not isinstance(summary, dict) or not all(
        isinstance(summary.get(key), kind) for key, kind in kinds.items()
    ):
        raise InputError(f"{file}: is not the summary of a result of anisopol")
    if summary["format_version"] > _core.format_version:
        raise InputError(f"{file}: is of a later format, version {summary['format_version']}")
    return summary


def _folder_of(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise wrong_kind("the folder", path, "a path")
    return Path(path)


def _publish(folder: Path, force: bool, fill: Callable[[Path], object]) -> Path:
    """Have a folder filled out of sight, and then move its files into place, the summary last."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file, not a folder")
    folder.parent.mkdir(parents=True, exist_ok=True)
    beside = folder if folder.is_dir() else folder.parent
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=beside) as hidden:
        staged = Path(hidden) / "result"
        fill(staged)
        if not folder.exists():
            return staged.rename(folder)
        names = [one.relative_to(staged) for one in staged.rglob("*") if one.is_file()]
        if not force and (taken := [name for name in names if (folder / name).exists()]):
            raise InputError(f"{folder / min(taken)}: already exists; use force=True to replace it")
        (folder / _SUMMARY).unlink(missing_ok=True)
        for name in sorted(names, key=lambda name: name == Path(_SUMMARY)):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (staged / name).replace(folder / name)
    return folder


class _Stored:
    """What the results of one station and of a network share."""

    summary: dict[str, Any]
    """The contents of summary.json: the verdict, the settings, the warnings and the notes."""
    tables: dict[str, pd.DataFrame]
    """Each CSV file, by its name without the ending. Each is also an attribute."""

    def _parse_tables(self, folder: Path, files: Mapping[str, bytes]) -> None:
        self.tables = {}
        for name, text in files.items():
            if name.endswith(".csv") and "/" not in name:
                try:
                    self.tables[name.removesuffix(".csv")] = table_of(text)
                except ValueError as error:
                    raise InputError(f"{folder / name}: is not a table: {error}") from None

    @property
    def command(self) -> str:
        """The one that made it, such as `invert`."""
        return str(self.summary["command"])

    @property
    def converged(self) -> bool:
        """If this is false, read the warnings before you use any number."""
        return bool(self.summary["converged"])

    @property
    def warnings(self) -> list[str]:
        """Reasons to treat the result with care."""
        return list(self.summary.get("warnings", ()))

    def __getattr__(self, name: str) -> pd.DataFrame:
        tables: dict[str, pd.DataFrame] = vars(self).get("tables", {})
        if name not in tables:
            raise AttributeError(f"the result has no `{name}`; its tables are {', '.join(tables)}")
        return tables[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.tables})

    def __repr__(self) -> str:
        return _display.text_of(self.summary, self.tables)

    def _repr_html_(self) -> str:
        return _display.html_of(self.summary, self.tables)


class Result(_Stored):
    """The result of `invert`, `sample`, `resolution` or `recover`, held in memory.

    Each table of its folder is an attribute: `result.profile` is profile.csv, and `result.fit` is
    fit.csv. docs/files.md gives their columns. Printing the result shows its verdict.
    """

    __module__ = "anisopol"

    def __init__(self, folder: PathLike) -> None:
        place = _folder_of(folder)
        self.summary = _summary_in(place)
        names = _files_listed(self.summary)
        if names is None:
            raise InputError(f"{place / _SUMMARY}: does not list the files of one station's result")
        # People drop the report to save space, and nothing here needs it.
        kept = [name for name in names if name != "report.html" or (place / name).exists()]
        self._files = {name: _read(place / name) for name in [*kept, _SUMMARY]}
        self._parse_tables(place, self._files)

    @property
    def model(self) -> Model:
        """The fitted model, or the posterior mean. Its table is `tables["model"]`."""
        if "model.csv" not in self._files:
            raise AttributeError("model")
        return _model_of_text("model.csv", self._files["model.csv"])

    def save(self, folder: PathLike, *, force: bool = False) -> Path:
        """Write the folder that the program would, with its report and its inputs.

        Only `force` replaces an earlier result. Other files in the folder are kept.
        """

        def fill(staged: Path) -> None:
            for name, text in self._files.items():
                (staged / name).parent.mkdir(parents=True, exist_ok=True)
                (staged / name).write_bytes(text)

        place = _folder_of(folder)
        earlier = _own_files(place)
        for name in self._files.keys() - earlier:
            file = place / name
            if "/" in name and file.exists() and _read(file) != self._files[name]:
                raise InputError(f"{file}: is no result's copy, and is kept; choose another folder")
        _publish(place, force, fill)
        for name in earlier - self._files.keys():
            (place / name).unlink(missing_ok=True)
        return place

    @overload
    def plot(self) -> "list[Figure]": ...
    @overload
    def plot(self, name: str) -> "Figure": ...
    def plot(self, name: str | None = None) -> "Figure | list[Figure]":
        """Draw every Matplotlib figure of the result, or the one whose label is `name`.

        They are `profile` and `fit` for `invert` and `sample`, `resolution` and `errors` for
        `resolution`, and `recovery` for `recover`. They follow the current style.
        """
        optional_module("matplotlib", "plot")
        from anisopol import _plots

        drawers = _plots.drawers_of(self.tables)
        if name is None:
            return [draw(self.tables) for draw in drawers.values()]
        if name not in drawers:
            raise InputError(f"there is no figure {name!r}; there are {', '.join(drawers)}")
        return drawers[name](self.tables)

    def to_xarray(self) -> "xarray.Dataset":
        """The samples of `sample`, with the dimensions `chain` and `draw` that ArviZ expects.

        Each independent run is a chain. The fabrics have a further dimension `layer`; their `trend`
        and `plunge` are NaN in a sample that has none. The parameters, such as `Gc`, are given at
        the middle of each interval of the profile, along the dimension `depth`.
        """
        if "samples" not in self.tables:
            raise InputError(f"only a result of sample has samples, and this is of {self.command}")
        return _posterior.dataset_of(self.summary, self.tables)


def _is_within_folder(name: object) -> bool:
    if not isinstance(name, str) or "\0" in name:
        return False
    return not PurePosixPath(name).is_absolute() and ".." not in PurePosixPath(name).parts


def _files_listed(summary: Mapping[str, Any]) -> list[str] | None:
    """A result's files and the inputs that lie in its folder; None if the list is unsound."""
    try:
        names = [*summary["files"], *(one["copy"] for one in summary["inputs"] if "copy" in one)]
    except (KeyError, TypeError):
        return None
    return names if all(map(_is_within_folder, names)) else None


def _own_files(folder: Path) -> set[str]:
    """What an earlier result wrote there. A copy of an input that was edited is the user's."""
    try:
        summary = _summary_in(folder)
    except InputError:
        return set()
    if _files_listed(summary) is None:
        return set()
    sums = {one.get("copy"): one.get("copy_sha256", one.get("sha256")) for one in summary["inputs"]}

    def is_own(name: str) -> bool:
        if name not in sums:
            return "/" not in name and name.endswith((".csv", ".html"))
        file = folder / name
        is_inside = file.resolve().is_relative_to(folder.resolve()) and file.is_file()
        return is_inside and hashlib.sha256(_read(file)).hexdigest() == sums[name]

    return set(filter(is_own, summary["files"]))


class NetworkResult(_Stored, Mapping[str, Result]):
    """The result of `network`: the tables `profiles`, `status` and `station_splitting`.

    `result["CH.GIMEL"]` reads that station's own `Result` from the folder. Iterating gives the
    names of the stations that have one.
    """

    __module__ = "anisopol"

    def __init__(self, folder: PathLike) -> None:
        self._folder = _folder_of(folder).absolute()
        self.summary = _summary_in(self._folder)
        names = ["profiles.csv", "status.csv"]
        names += [one.name for one in self._folder.glob("station_splitting.csv")]
        self._parse_tables(self._folder, {name: _read(self._folder / name) for name in names})
        done = self.status[self.status["status"] != "failed"]
        self._folders: dict[str, str] = dict(zip(done["station"], done["folder"], strict=True))

    @classmethod
    def _of_temporary(cls, fill: Callable[[Path], object]) -> "NetworkResult":
        """A result whose folder lasts as long as it does."""
        result = cls.__new__(cls)
        temporary = tempfile.mkdtemp(prefix="anisopol-")
        remove = weakref.finalize(result, _remove_own, temporary, os.getpid())
        try:
            fill(Path(temporary) / "network")
            NetworkResult.__init__(result, Path(temporary) / "network")
        except BaseException:
            remove()
            raise
        return result

    def __getitem__(self, station: str) -> Result:
        return Result(self._folder / self._folders[station])

    def __iter__(self) -> Iterator[str]:
        return iter(self._folders)

    def __len__(self) -> int:
        return len(self._folders)

    def save(self, folder: PathLike, *, force: bool = False) -> Path:
        """Copy the whole folder. Only `force` replaces files that are there."""
        place = _folder_of(folder)
        if self._folder.resolve() in (place.resolve(), *place.resolve().parents):
            raise InputError(f"{place}: is this result's own folder, or lies within it")
        return _publish(place, force, lambda staged: shutil.copytree(self._folder, staged))

    def plot(self, depth: float | None = None, parameter: str = "G") -> "list[Figure]":
        """Draw a Matplotlib map with a bar for each station's direction of a pair of parameters.

        `depth` is in km. By default there is a panel for each layer, or for six evenly spaced ones.
        """
        optional_module("matplotlib", "plot")
        from anisopol import _plots

        return [_plots.draw_map(self.profiles, parameter, depth)]


def _remove_own(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # A forked child must leave it to its parent.
        shutil.rmtree(folder, ignore_errors=True)


def load(folder: PathLike) -> Result | NetworkResult:
    """Read a folder that the program or `save` wrote, with this release or an earlier one."""
    is_network = _summary_in(_folder_of(folder))["command"] == "network"
    return NetworkResult(folder) if is_network else Result(folder)
