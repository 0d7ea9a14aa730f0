"""Reading the hidden graph: which part of a database it is, and the queries about it. Nothing here writes."""
