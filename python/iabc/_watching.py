"""What a running fleet's results come to."""

import json
import os
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING

from . import _core
from ._arguments import checked, shown, takes
from ._keywords import Watching
from ._options import for_library
from ._result import Verdict
from ._values import FilePath

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class WatchedPeriod:
    """With the fields of `iabc watch --json`."""

    period: int
    time: float
    reported: int
    spread: float | None
    spread_without_suspects: float | None
    low: float | None
    high: float | None
    agreed: bool | None
    missing: list[str]
    dead: list[str]
    unsettled: list[str]
    unconfirmed: list[str]
    suspects: list[str]
    silent_links: int
    verdict: Verdict | None
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text.rstrip()


def _period(reply: tuple[str, str]) -> WatchedPeriod:
    answer = json.loads(reply[0]) | {"text": reply[1]}
    return WatchedPeriod(**{part.name: answer[part.name] for part in fields(WatchedPeriod)})


class Watcher:
    """For lines that you get yourself, in any order. Each call returns the periods that it closed."""

    @checked
    def __init__(self, folder: FilePath, *, model: str | None = None) -> None:
        self._core = _core.Watcher(os.fspath(folder), for_library({}, model=model))

    def add(self, line: str | bytes) -> list[WatchedPeriod]:
        if not isinstance(line, str | bytes):
            raise TypeError("line= must be text or bytes")
        return list(
            map(_period, self._core.add(line if isinstance(line, bytes) else line.encode(errors="replace")))
        )

    def close_quiet(self) -> list[WatchedPeriod]:
        """Call it when no line is waiting, so that a period with a missing node ends too."""
        return list(map(_period, self._core.close_quiet()))

    def finish(self) -> list[WatchedPeriod]:
        return list(map(_period, self._core.finish()))

    def metrics(self) -> str:
        """In Prometheus's text format."""
        return self._core.metrics()

    def page(self) -> str:
        """A whole HTML file."""
        return self._core.page()


@takes(Watching)
def watch(
    folder: FilePath,
    files: FilePath | Iterable[FilePath],
    *,
    on_period: Callable[[WatchedPeriod], object] | None = None,
    **options: "Unpack[Watching]",
) -> list[WatchedPeriod]:
    """Reads files or pipes of the nodes' JSON lines to their ends, as `iabc watch` does.

    It returns the periods, unless `on_period` takes them as they close. A bad line gets a warning.
    """
    paths = [files] if isinstance(files, str | os.PathLike) else list(files)
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise TypeError(f"files= must be a path or a list of paths, not {shown(files)}")
    periods: list[WatchedPeriod] = []
    take = on_period or periods.append
    _core.watch(
        os.fspath(folder),
        [os.fspath(path) for path in paths],
        for_library(options),
        lambda reply: take(_period(reply)),
        warnings.warn,
    )
    return periods
