"""What every layer needs: errors, translation, job control, safe files, and careful use of GDAL and pyproj."""
