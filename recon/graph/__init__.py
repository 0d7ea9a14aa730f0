"""The graph as a value, with its properties, and the arrays beneath it."""
