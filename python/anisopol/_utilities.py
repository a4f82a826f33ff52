"""The commands that do no seismology."""

from pathlib import Path
from typing import Literal, Unpack

from anisopol import _keywords
from anisopol._call import documented, path_of, run
from anisopol._model import PathLike
from anisopol._result import NetworkResult, Result
from anisopol._scratch import Scratch
from anisopol._words import encoded, word_of


@documented
def figures(
    source: Result | NetworkResult | PathLike, **keywords: Unpack[_keywords.Figures]
) -> list[Path]:
    """Write the report's figures into the folder `out`, and return the SVG files that are there.

    The source is a result, its folder, or a page that `plot` wrote. This needs Node.js 18 or later.
    `Result.plot` does not, and gives figures that can be restyled.
    """
    with Scratch() as scratch:
        if isinstance(source, Result):
            source = source.save(scratch.place("result"))
        elif isinstance(source, NetworkResult):
            source = source._folder
        run("figures", [path_of("source", source, scratch)], keywords, scratch)
    return sorted(Path(keywords.get("out") or ".").glob("*.svg"))


@documented
def completion(shell: Literal["bash", "zsh"], **keywords: Unpack[_keywords.Common]) -> str:
    """The script with which a shell completes the program's commands; empty if it goes to `out`."""
    with Scratch() as scratch:
        outcome = run("completion", [encoded(word_of("shell", shell))], keywords, scratch)
    return outcome.table.decode()
