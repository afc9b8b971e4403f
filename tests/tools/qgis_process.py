"""The real `qgis_process`, in a throw-away profile that has the plugin enabled."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

from . import PROGRAMS, ROOT, package

# The wrapper script of Debian 12 always fails.
PROGRAM = shutil.which("qgis_process.bin", path=PROGRAMS) or "qgis_process"


def python_path(*first: Path) -> str:
    """A PYTHONPATH of these folders and of those in QGIS's own installation, by which conda makes PyQGIS known."""
    inherited = map(Path, os.environ.get("PYTHONPATH", "").split(os.pathsep))
    return os.pathsep.join(map(str, [*first, *(path for path in inherited if path.is_relative_to(sys.base_prefix))]))


class Profile:
    """A QGIS configuration in `folder`. Without `install`, the caller puts the plugin into `plugins`."""

    def __init__(self, folder: str | Path, *, install: bool = True) -> None:
        self.folder = Path(folder).absolute()
        self.plugins = self.folder / "profiles/default/python/plugins"
        self.settings = self.folder / "profiles/default/QGIS/QGIS3.ini"
        scratch = self.folder / "tmp"
        for path in (self.plugins, self.settings.parent, scratch):
            path.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.settings.write_text(f"[PythonPlugins]\n{package.NAME}=true\n", "utf-8")
        # QGIS embeds the Python that it came with, which must not be pointed at another one or at the checkout.
        inherited = {key: value for key, value in os.environ.items() if not key.startswith(("PYTHON", "VIRTUAL_ENV"))}
        self.environment = {
            **inherited,
            **({"PYTHONPATH": python_path()} if python_path() else {}),
            "PATH": os.pathsep.join([str(PROGRAMS), os.environ.get("PATH", "")]),
            "QGIS_CUSTOM_CONFIG_PATH": str(self.folder),
            "QT_QPA_PLATFORM": "offscreen",
            "XDG_RUNTIME_DIR": str(scratch),
            "TMPDIR": str(scratch),
            "LC_ALL": "C.UTF-8",
            "LANGUAGE": "en",
        }
        if install:
            package.install(self.plugins / package.NAME)

    def command(self, algorithm: str | Path, **parameters: object) -> list[str]:
        """`algorithm` is an id, with or without `fsar:`, or the path of a model."""
        name = algorithm if isinstance(algorithm, Path) or ":" in algorithm or "." in algorithm else f"fsar:{algorithm}"
        values = {key: str(value).lower() if isinstance(value, bool) else value for key, value in parameters.items()}
        return [PROGRAM, "run", str(name), "--", *(f"{key}={value}" for key, value in values.items())]

    def run(self, algorithm: str | Path, **parameters: object) -> subprocess.CompletedProcess[str]:
        return self.execute(self.command(algorithm, **parameters))

    def python(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        """Run Python with this profile, and with the checkout importable."""
        return self.execute([sys.executable, *arguments], PYTHONPATH=python_path(ROOT))

    def execute(self, command: list, **variables: str) -> subprocess.CompletedProcess[str]:
        environment = {**self.environment, **variables}
        return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", timeout=600, check=False)
