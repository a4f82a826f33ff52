"""Objects in memory, put where the library's readers can take them."""

import re
import tempfile
from pathlib import Path
from typing import Self

import pandas as pd

from anisopol._tables import text_of


class Scratch:
    """A temporary folder that is made on first use, and removed when its `with` block ends."""

    def __init__(self) -> None:
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._places = 0
        self._first_rows: dict[str, int] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._folder is not None:
            self._folder.cleanup()

    def place(self, name: str) -> Path:
        """A new path with this name. Each has its own folder, since names may repeat."""
        if self._folder is None:
            self._folder = tempfile.TemporaryDirectory(prefix="anisopol-")
        self._places += 1
        folder = Path(self._folder.name).resolve() / str(self._places)
        folder.mkdir()
        return folder / name

    def put(self, name: str, text: bytes) -> Path:
        path = self.place(name)
        path.write_bytes(text)
        return path

    def put_table(self, name: str, table: pd.DataFrame) -> Path:
        text, first_row = text_of(table)
        path = self.put(f"{name}.csv", text)
        self._first_rows[str(path)] = first_row
        return path

    def respell(self, message: str) -> str:
        """A message without this folder's paths, and with a DataFrame's rows counted from 0."""
        if self._folder is None:
            return message

        def plain(match: re.Match[str]) -> str:
            path, name, line = match.groups()
            if path not in self._first_rows:
                # An object that is named without an ending had no lines that its owner knows.
                return name + (f":{line}" if line and "." in name else "")
            row = int(line or 0) - self._first_rows[path]
            return name.removesuffix(".csv") + (f", row {row}" if row >= 0 else "")

        root = re.escape(str(Path(self._folder.name).resolve()))
        return re.sub(rf"({root}/\d+/([^\s:,;]*))(?::(\d+))?", plain, message)
