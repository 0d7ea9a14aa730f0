"""Writing graphs into Neo4j: loaded graphs and stored runs, each by way of a draft."""
