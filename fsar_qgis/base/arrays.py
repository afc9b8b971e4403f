"""Names for what arrays hold. Where several go together, they broadcast to one shape."""

from typing import Union

import numpy as np

Numbers = Union[float, np.ndarray]
Indices = Numbers  # fractional rows or columns, where a whole number is a cell's centre
Coordinates = Numbers  # in the units of a coordinate system, or metres of height
