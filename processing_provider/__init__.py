"""The Processing provider. Registering it loads no numpy, GDAL or pyproj: the jobs are imported on first use."""
