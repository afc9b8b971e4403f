# QGIS and all that the plugin, the demo and the manual's recipes use. See the README.
name: fsar
channels:
  - conda-forge
  - nodefaults
dependencies:
  - qgis=3.44
  - netcdf4
  - pyproj
  - plotly
  - dask
  - distributed
  - pandas
  - rioxarray
  - xarray
  - pip
  - lxml # for the tests alone
