"""Opens a file, an address or a name as a graph, an oracle or the home of a result."""
