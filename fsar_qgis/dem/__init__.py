"""The user's elevation model: what its heights are above, its voids, and whether it is plausible.

Start at `preparation.py`, which takes an opened `Dem` of `heights.py` through all the other files.
"""
