"""The exception for bad input, and the warnings that a reader gives."""

import inspect
import warnings
from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """A file or an argument that cannot be used."""

    __module__ = "iabc"

    def __init__(self, *message: object) -> None:
        super().__init__(*message)
        self.file: str | None = None
        """The file that is to blame, if one is."""
        self.line: int | None = None
        """The line of that file, counted from 1, if one is to blame."""
        self.cause = str(self)
        """What is wrong, without the file, the line and the choices."""
        self.options: list[str] = []
        """The keywords that the library names as wrong, or as a way out."""
        self.choices: list[dict[str, Any]] = []
        """The readings of an ambiguous file, each as keywords to add to `read`.

        None stands for a value that only you know, such as a radius.
        """


def warn_of(source: object, notes: Iterable[str]) -> None:
    """Each note becomes a warning that points at the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for note in notes:
        warnings.warn(f"{source}: {note}", stacklevel=level)
