"""From products and files to the entries of layers and their virtual rasters. It needs no Qt."""
