"""Opens a file, an address or a name as a graph, an oracle or the destination of a result."""
