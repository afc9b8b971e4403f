"""What the radar sees of a surface: shadow, layover, local incidence, lit area and the backscatter per lit area."""
