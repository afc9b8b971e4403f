"""The Processing provider. Registering it loads no numpy, GDAL, lxml or pyproj: the jobs are imported on first use."""
