"""Bytes to values: file names, RAT, ENVI, parameter XML, NetCDF, KML and WKB."""
