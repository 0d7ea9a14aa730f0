"""Formats that say what their vertices and edges are."""
