"""The plugin's version, which results record."""

VERSION = "1.2.0"
