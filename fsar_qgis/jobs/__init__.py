"""One operation per file. `fsar_qgis` exports them as the public API."""
