"""The one mapping between map and slant range, with both directions and optional heights."""
