"""The numbers of the Profile panel: what lies at one place, or along one line.

`history` describes a place's backscatter over time, which `passes` measures in SLCs and `series` in a time series.
`section` describes the power by height, which `volumes` takes from a stack or a cube.
"""
