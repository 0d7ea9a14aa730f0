"""The oracles: a graph in memory, a user's own object, and Neo4j."""
