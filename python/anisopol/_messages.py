"""What a running command says: warnings, notes and progress."""

import logging
import sys
import time
import warnings
from collections.abc import Callable
from types import FrameType

ProgressCallback = Callable[[str, int, int], object]

_LOGGER = logging.getLogger("anisopol")


class AnisopolWarning(UserWarning):
    """Something is legal but looks like a mistake, or a result should be treated with care."""

    __module__ = "anisopol"


def warn(text: str) -> None:
    """Warn, and blame the first caller that is outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, AnisopolWarning, stacklevel=level)


def _is_watched() -> bool:
    """Whether standard error is a terminal or a notebook, where a line can be redrawn."""
    is_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return is_notebook or (sys.stderr is not None and sys.stderr.isatty())


class Listener:
    """Hears one command, on the thread that called it. `spell` rewrites each of its texts."""

    _DELAY = 0.5  # s; a quick call draws nothing.
    _INTERVAL = 0.2  # s between two drawings

    def __init__(
        self,
        spell: Callable[[str], str],
        quiet: bool = False,
        progress: bool | ProgressCallback | None = None,
    ) -> None:
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self._spell = spell
        self._is_quiet = quiet
        self._progress = not quiet and _is_watched() if progress is None else progress
        self._next_drawing = time.monotonic() + (self._DELAY if progress is None else 0)
        self._width = 0

    def note(self, text: str) -> None:
        """Notes go to the logger `anisopol`, or to standard error if logging is not set up."""
        self.notes.append(self._spell(text))
        if self._is_quiet:
            return
        self.wipe()
        if _LOGGER.hasHandlers():
            _LOGGER.info(self.notes[-1])
        else:
            print("anisopol:", self.notes[-1], file=sys.stderr)

    def warn(self, text: str) -> None:
        self.warnings.append(self._spell(text))
        self.wipe()
        warn(self.warnings[-1])

    def show(self, stage: str, done: int, total: int) -> None:
        if callable(self._progress):
            self._progress(stage, done, total)
        elif self._progress and time.monotonic() >= self._next_drawing:
            self._next_drawing = time.monotonic() + self._INTERVAL
            line = f"{stage} {done}" + (f" of {total}" if total > 0 else "")
            print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(line)

    def wipe(self) -> None:
        """Remove the line of progress."""
        if self._width > 0:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
            self._width = 0
