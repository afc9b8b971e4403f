"""Arrays in, arrays out: calibration, interpolation, inversion, polarimetry and reference frames."""
