"""Vector data without QGIS: one table of features, its geometry, and reading and writing it through OGR."""
