"""Runs one of the program's commands, so that Python and the program cannot disagree."""

import difflib
import functools
import inspect
import os
import re
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from anisopol import _core
from anisopol._core import InputError
from anisopol._errors import InputTypeError, wrong_kind
from anisopol._messages import Listener
from anisopol._model import Model
from anisopol._obspy import HeldTrace, is_obspy, put_metadata
from anisopol._scratch import Scratch
from anisopol._tables import table_of
from anisopol._words import encoded, is_listing, items_of, word_of

_Function = TypeVar("_Function", bound=Callable[..., object])


class Flag(NamedTuple):
    name: str
    takes: str
    placeholder: str
    help: str
    is_listed: bool

    @property
    def names_path(self) -> bool:
        return self.placeholder.startswith(("FILE", "DIR", "MODEL"))


@functools.cache
def flags_of(command: str) -> dict[str, Flag]:
    """By their keywords."""
    flags = (Flag(*one) for one in _core.flags(command))
    return {flag.name.replace("-", "_"): flag for flag in flags if flag.name != "help"}


def documented(function: _Function) -> _Function:
    """Add the help of its command's flags to a function's docstring."""
    flags = flags_of(function.__name__)
    lines = [inspect.cleandoc(function.__doc__ or ""), "", "Keywords", "--------"]
    for keyword, flag in flags.items():
        if flag.is_listed and not (keyword.startswith("no_") and keyword[3:] in flags):
            text = _with_keywords(function.__name__, flag.help)
            text = text.replace("in place of standard output", "also write the table to this file")
            lines += [f"{keyword} : {flag.placeholder or 'bool'}", _indented(text)]
    lines += [
        "progress : bool or function",
        _indented(
            "whether to count the steps on standard error (default: on a terminal or in a "
            "notebook), or a function that is given the stage, the steps done and their total"
        ),
    ]
    function.__doc__ = "\n".join(lines)
    function.__module__ = "anisopol"
    return function


def _indented(text: str) -> str:
    return textwrap.fill(text, 96, initial_indent="    ", subsequent_indent="    ")


def _with_keywords(command: str, message: str) -> str:
    """The program's message, with each flag spelled as a keyword."""

    def keyword(match: re.Match[str]) -> str:
        name = match[1].replace("-", "_")
        return f"`{name}`" if name in flags_of(command) else match[0]

    if command in ("measure", "splitting"):
        message = message.replace("`events`", "`catalog`").replace("`stations`", "`inventory`")
    message = message.replace("see --help", f"see help(anisopol.{command})")
    return re.sub(r"(?<![\w/-])--([a-z-]*[a-z])", keyword, message).replace(
        "`overwrite`", "`force=True`"
    )


def path_of(what: str, value: object, scratch: Scratch) -> bytes:
    """The path of a file that is given, or of one that holds the object."""
    if isinstance(value, Model):
        value = value._place(scratch)
    elif isinstance(value, pd.DataFrame):
        value = scratch.put_table(what, value)
    elif is_obspy(value, "Inventory", "Catalog"):
        value = put_metadata(scratch, value)
    elif isinstance(value, Mapping):
        value = word_of(what, value)  # A uniform medium.
    if not isinstance(value, str | os.PathLike):
        raise wrong_kind(what, value, "a path, or an object that could be read from one")
    return encoded(value)


def paths_of(what: str, value: object, scratch: Scratch) -> list[bytes]:
    """The same for one value or a list."""
    if is_obspy(value, "Stream", "Trace"):
        raise wrong_kind(what, value, "a table or a path; `measure` makes a table of seismograms")
    is_one = isinstance(value, pd.DataFrame) or is_obspy(value, "Inventory", "Catalog")
    items = [value] if is_one else items_of(what, value)
    names = [what] if len(items) == 1 else [f"{what}_{i}" for i in range(len(items))]
    return [path_of(name, one, scratch) for name, one in zip(names, items, strict=True)]


def _words_of(keyword: str, flag: Flag, value: object, scratch: Scratch) -> list[bytes]:
    if flag.names_path:
        if keyword in ("out", "plot", "rejected", "covariance", "coverage") and not isinstance(
            value, str | os.PathLike
        ):
            raise wrong_kind(keyword, value, "the path to write to")
        if flag.takes == "many":
            return paths_of(keyword, value, scratch)
        return [path_of(keyword, value, scratch)]
    if flag.takes == "many" and is_listing(value):
        items = items_of(keyword, value)
        # A list of lists repeats the flag; a list of numbers is one value.
        values = items if any(is_listing(one) for one in items) else [items]
        return [encoded(word_of(keyword, one)) for one in values]
    return [encoded(word_of(keyword, value))]


def _flag_words(
    command: str, keywords: Mapping[str, object], scratch: Scratch
) -> dict[str, list[bytes]]:
    flags = flags_of(command)
    words: dict[str, list[bytes]] = {}
    for keyword, value in keywords.items():
        if keyword not in flags:
            near = difflib.get_close_matches(keyword, flags, 1)
            hint = f"did you mean `{near[0]}`?" if near else f"see help(anisopol.{command})"
            raise InputTypeError(f"{command} has no keyword `{keyword}`; {hint}")
        flag = flags[keyword]
        if value is None:
            continue
        if flag.takes in ("nothing", "optional") and isinstance(value, bool | np.bool_):
            if value or f"no_{keyword}" in flags:
                words[flag.name if value else f"no-{flag.name}"] = []
        elif flag.takes == "nothing":
            raise wrong_kind(keyword, value, "True or False")
        else:
            words[flag.name] = _words_of(keyword, flag, value, scratch)
    return words


@dataclass(frozen=True)
class Outcome:
    """What a command gave. A text is empty if it has none, or wrote it to a file."""

    table: bytes
    rejections: bytes
    summary: str
    notes: list[str]
    warnings: list[str]


def run(
    command: str,
    positional: list[bytes],
    keywords: Mapping[str, Any],
    scratch: Scratch,
    traces: tuple[HeldTrace, ...] = (),
) -> Outcome:
    def spell(message: str) -> str:
        return _with_keywords(command, scratch.respell(message))

    keywords = dict(keywords)
    progress = keywords.pop("progress", None)
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise wrong_kind("progress", progress, "True, False or a function")
    flags = _flag_words(command, keywords, scratch)
    listener = Listener(spell, "quiet" in flags, progress)
    try:
        is_done, table, rejections, summary = _core.run(
            command, positional, flags, traces, listener
        )
    except InputError as error:
        raise InputError(spell(str(error))) from None
    finally:
        listener.wipe()
    if not is_done and not listener.warnings:
        listener.warn(f"{command} did not converge, or partly failed")
    return Outcome(table, rejections, spell(summary), listener.notes, listener.warnings)


def table_from(outcome: Outcome, out: object) -> pd.DataFrame:
    """The table that a command printed, or wrote to `out`, with what it said in `attrs`."""
    text = outcome.table
    if not text and isinstance(out, str | os.PathLike) and Path(out).is_file():
        text = Path(out).read_bytes()
    table = table_of(text) if text else pd.DataFrame()
    table.attrs.update(summary=outcome.summary, notes=outcome.notes, warnings=outcome.warnings)
    return table
