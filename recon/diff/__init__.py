"""Compares two graphs: pairs their nodes, lists the changes, and gives the verdict."""
