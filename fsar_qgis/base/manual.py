"""Where the manual is, and how an algorithm's Help button refers to it."""

from pathlib import Path

MANUAL_FOLDER = Path(__file__).resolve().parents[2] / "docs"
HELP_SCHEME = "fsar-help"
