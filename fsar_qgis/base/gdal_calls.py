"""Calling GDAL without changing its process-wide exception mode, error handler or configuration."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, Callable

from osgeo import gdal, ogr, osr

from .errors import FsarError


@contextmanager
def gdal_calls(error: Callable[[str], FsarError], *, strict: bool = True, **options: str) -> Iterator[None]:
    """Silence GDAL on this thread, set its configuration `options` there, and raise `error(reason)` on a failure.

    With `strict`, a failure that GDAL merely reports counts too: that is all it does about a full disk.
    """
    failures: list[str] = []

    def collect(level: int, number: int, message: str) -> None:
        if level >= gdal.CE_Failure:
            failures.append(message)

    with ExitStack() as stack:
        if hasattr(gdal, "ExceptionMgr"):  # GDAL 3.7 on warns unless a mode is chosen; this one is per thread
            for module in (gdal, ogr, osr):
                stack.enter_context(module.ExceptionMgr(useExceptions=False))
        for key, value in options.items():
            stack.callback(gdal.SetThreadLocalConfigOption, key, gdal.GetThreadLocalConfigOption(key, None))
            gdal.SetThreadLocalConfigOption(key, value)
        gdal.PushErrorHandler(collect)
        stack.callback(gdal.PopErrorHandler)
        try:
            yield
        except RuntimeError as raised:
            raise error(failures[0] if failures else str(raised)) from raised
    if strict and failures:
        raise error(failures[0])


def required(result: Any) -> Any:
    """Return the result of a GDAL call, and raise on `None`, which means failure. Use it inside `gdal_calls`."""
    if result is None:
        raise RuntimeError(gdal.GetLastErrorMsg() or "GDAL gave no result")
    return result
