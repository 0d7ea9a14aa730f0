"""All that answers a query, side by side: a graph in memory, a user's own object, Neo4j and OSRM."""
