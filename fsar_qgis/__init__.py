"""F-SAR airborne radar products."""
