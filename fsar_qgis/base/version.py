"""The plugin's version, which results record."""

VERSION = "1.1.0"
