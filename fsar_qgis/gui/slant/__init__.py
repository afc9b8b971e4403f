"""The slant-range view, and its link to the map."""
