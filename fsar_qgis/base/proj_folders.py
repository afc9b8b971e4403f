"""The folders in which QGIS looks for PROJ's grids, noted by the plugin for code that knows nothing of QGIS.

GDAL is told them too, but 3.12 forgets them where the variable PROJ_DATA is set.
"""

QGIS_PROJ_FOLDERS: list[str] = []
