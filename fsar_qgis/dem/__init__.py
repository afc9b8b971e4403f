"""The user's elevation model: what its heights are above, its voids, and whether it is plausible."""
