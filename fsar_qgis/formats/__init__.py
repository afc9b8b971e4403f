"""Bytes to values: file names, RAT, ENVI, parameter XML, NetCDF and KML."""
