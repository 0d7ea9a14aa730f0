"""Routing servers as oracles."""
