"""The program's CSV tables as DataFrames, and back."""

import csv
import io
import re

import pandas as pd

from anisopol._core import InputError

# A station named 007 or NA is still a name.
_TEXT_COLUMNS = ("event", "station", "network", "location", "channel", "name", "folder", "file")
_COMMENTS = re.compile(rb"(?:#[^\n]*\n)*")
# The program puts an apostrophe before a text that would be taken for a formula or a comment.
_GUARD = r"^'(?=[=+\-@\t\r#%'])"


def table_of(text: bytes) -> pd.DataFrame:
    """The comment lines that head the table are kept in `attrs["comments"]`."""
    match = _COMMENTS.match(text)
    comments = match.group() if match else b""
    body = text[len(comments) :]
    names = body.partition(b"\n")[0].decode(errors="replace").strip().split(",")
    table = pd.read_csv(
        io.BytesIO(body),
        dtype={name: str for name in names if name in _TEXT_COLUMNS},
        keep_default_na=False,
        na_values={name: [""] if name in _TEXT_COLUMNS else ["", "NaN"] for name in names},
        float_precision="round_trip",
        encoding_errors="replace",
        low_memory=False,
    )
    if b"'" in body:
        table = table.replace(_GUARD, "", regex=True)
    if comments:
        table.attrs["comments"] = comments.decode(errors="replace")
    return table


def text_of(table: pd.DataFrame) -> tuple[bytes, int]:
    """A table as the program reads it, with every digit, and the line of its first row."""
    comments = str(table.attrs.get("comments", ""))
    if table.columns.nlevels > 1:
        raise InputError("a table must have one level of column names")
    rows = _rows_of(table)
    if "\"'" in rows:  # A text that starts with an apostrophe needs another before it.
        rows = _rows_of(table.replace("^'", "''", regex=True))
    return (comments + rows).encode(errors="replace"), comments.count("\n") + 2


def _rows_of(table: pd.DataFrame) -> str:
    rows: str = table.to_csv(
        index=any(name is not None and name not in table.columns for name in table.index.names),
        quoting=csv.QUOTE_NONNUMERIC,
        lineterminator="\n",
    )
    return rows


class RejectionsText(str):
    """The rejections, kept in `attrs` as text, since pandas copies and compares what is there."""

    def __repr__(self) -> str:
        return "<see anisopol.rejections>"


def rejections(measurements: pd.DataFrame) -> pd.DataFrame:
    """What `measure` or `splitting` left out of this table, and why.

    There is a row for each event, or each event and period, that was rejected. The table must be
    the one that the function returned, or a part of it.
    """
    text = getattr(measurements, "attrs", {}).get("rejected")
    if not isinstance(text, str):
        raise InputError("this is not a table that measure or splitting returned")
    return table_of(text.encode())
