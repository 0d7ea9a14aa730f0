"""The graph as a value, the differences between two, and the arrays beneath."""
