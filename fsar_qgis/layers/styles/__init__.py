"""Renderers, labels and actions of layers."""
