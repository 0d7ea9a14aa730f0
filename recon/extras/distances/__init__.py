"""Learning a graph from plain distances, which show only the edges that no other path matches."""
