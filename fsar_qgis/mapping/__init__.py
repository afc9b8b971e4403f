"""The one mapping between the map and slant range, in both directions and with optional heights."""
