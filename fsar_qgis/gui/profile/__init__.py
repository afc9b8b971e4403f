"""The Profile panel, which draws what `probes` finds at a place or along a line."""
