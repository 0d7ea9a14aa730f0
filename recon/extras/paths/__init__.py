"""Learning a graph from shortest paths."""
