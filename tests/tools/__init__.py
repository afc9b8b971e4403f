"""The programs behind the Makefile's targets, and their ways to start QGIS."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# Where the programs of this Python's QGIS are: the system's, or those of a conda environment.
PROGRAMS = Path(sys.base_prefix) / "bin"


def source_files() -> list[Path]:
    """The plugin's Python files."""
    patterns = "__init__.py", "fsar_qgis/**/*.py", "processing_provider/**/*.py"
    return sorted(path for pattern in patterns for path in ROOT.glob(pattern))
