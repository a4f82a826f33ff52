"""Mistakes that Python's own habits would call a TypeError."""

import importlib
from types import ModuleType

from anisopol._core import InputError


class InputTypeError(InputError, TypeError):
    """An argument is of the wrong kind, or has an unknown name."""


def wrong_kind(what: str, value: object, wanted: str) -> InputTypeError:
    return InputTypeError(f"{what} is of type {type(value).__name__}; it must be {wanted}")


def optional_module(name: str, purpose: str) -> ModuleType:
    """Import a package that anisopol does not require, or say what it is wanted for."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        package = name.partition(".")[0]
        raise ImportError(f"{purpose} needs {package}: conda install {package}") from error
