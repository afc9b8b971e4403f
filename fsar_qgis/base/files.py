"""Files that appear whole or not at all, and never in place of an input."""

from __future__ import annotations

import os
import secrets
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Callable, TypeVar, Union

from .errors import FormatError, FsarError, OutputError
from .i18n import tr

PathLike = Union[str, "os.PathLike[str]"]
Given = TypeVar("Given")
Release = Callable[[Path, Callable[[], object]], object]  # calls a function while the caller has a file closed

_RELEASE: ContextVar[Release | None] = ContextVar("release", default=None)


def absolute(path: PathLike) -> Path:
    """Make a path absolute without resolving links, whose targets may have lost their F-SAR names."""
    return Path(os.path.abspath(os.path.expanduser(path)))  # noqa: PTH100, PTH111 - these never raise


def anchored(given: Given) -> Given | Path:
    """Make an argument absolute if it is the path of a file that exists, so that it outlasts the working folder."""
    return absolute(given) if isinstance(given, (str, os.PathLike)) and os.path.exists(given) else given  # noqa: PTH110


def sibling(path: Path, name: str) -> Path | None:
    """The file called `name`, in any letter case, in the folder of `path`."""
    with suppress(OSError):
        if (path.parent / name).is_file():
            return path.parent / name
        return next((other for other in path.parent.iterdir() if other.name.lower() == name.lower()), None)
    return None


def cannot_read(path: PathLike, reason: object) -> FsarError:
    """The error for a file that cannot be read. A `reason` that is an error of ours is returned as it is."""
    if isinstance(reason, FsarError):
        return reason
    message = tr("Cannot be read ({reason}). Check the path and its permissions, or copy the file again.")
    return FormatError(path, message.format(reason=getattr(reason, "strerror", None) or reason))


def cannot_write(path: PathLike, reason: object) -> FsarError:
    """The error for a file that cannot be written. A `reason` that is an error of ours is returned as it is."""
    if isinstance(reason, FsarError):
        return reason
    message = tr("Cannot be written ({reason}). Choose a folder that you may write to, on a disk with free space.")
    return OutputError(path, message.format(reason=getattr(reason, "strerror", None) or reason))


def refuse_overwriting(outputs: Iterable[PathLike], inputs: Iterable[PathLike]) -> None:
    """Raise if an output is one of the inputs or another output, under whatever name."""
    taken = {_identity(Path(path)) for path in inputs}
    for output in outputs:
        identity = _identity(Path(output))
        if identity in taken:
            raise OutputError(output, tr("This output is also an input or another output. Choose another name."))
        taken.add(identity)


def _identity(path: Path) -> object:
    with suppress(OSError):
        status = path.stat()
        if status.st_ino:  # some network drives number every file 0
            return status.st_dev, status.st_ino
    return os.path.normcase(os.path.realpath(path))


@contextmanager
def releasing(release: Release) -> Iterator[None]:
    """Give an output that cannot be replaced in this block a second try, with `release` closing the file."""
    token = _RELEASE.set(release)
    try:
        yield
    finally:
        _RELEASE.reset(token)


def when_released(path: Path, change: Callable[[], object]) -> None:
    """Call a function that replaces `path`, which Windows refuses while any program has it open, even this one."""
    try:
        try:
            change()
        except PermissionError:
            if (release := _RELEASE.get()) is None:
                raise
            release(path, change)
    except PermissionError as error:
        raise _in_use(path) from error


def _in_use(path: Path) -> OutputError:
    message = tr(
        "Cannot be changed, because it is open elsewhere or write-protected. "
        "Close it in other programs, remove its layers from QGIS, or choose another name."
    )
    return OutputError(path, message)


def _is_protected(path: Path) -> bool:
    """Without opening it: closing any handle would end the locks that SQLite has on the file in this process."""
    return not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))


def check_writable(path: Path) -> None:
    """Raise if an existing file cannot be changed in place."""
    if _is_protected(path):
        raise _in_use(path)


def check_replaceable(path: Path, companions: Sequence[Path] = ()) -> None:
    """Raise now if an earlier result could not be replaced once the new one is computed."""

    def probe() -> None:
        for file in filter(Path.is_file, [path, *companions]):
            if _is_protected(file):
                raise PermissionError(file)
            if os.name == "nt":
                file.rename(file)  # changes nothing, but needs the same access as replacing it

    if path.exists() and not path.is_file():
        raise OutputError(path, tr("This is a folder or a device. Give the name of a file."))
    when_released(path, probe)


def scratch_name(path: Path) -> Path:
    """A hidden name beside `path` that no concurrent run shares."""
    return path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.part")


@contextmanager
def staged(path: Path) -> Iterator[Path]:
    """Yield a scratch file that takes the place of `path` if the block ends without an error."""
    scratch = scratch_name(path)
    try:
        check_replaceable(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch.touch(exist_ok=False)
        yield scratch
        when_released(path, lambda: scratch.replace(path))
    except OSError as error:
        raise cannot_write(path, error) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_text(path: Path, text: str) -> None:
    """Write a text file as UTF-8, whole or not at all."""
    with staged(path) as scratch:
        scratch.write_bytes(text.encode("utf-8", "replace"))
