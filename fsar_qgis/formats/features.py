"""Vector data without QGIS: WKB with a table of attributes, read and written through OGR."""

from .feature_reader import as_features
from .feature_table import Features, selected
from .feature_writer import refuse_lonlat_format, write_features

__all__ = ["Features", "as_features", "refuse_lonlat_format", "selected", "write_features"]
