// Make up to $limit vertices of the draft $run part of the graph.
MATCH (a:ReconLoading {run: $run})
WHERE a.key IS NOT NULL
WITH a LIMIT $limit
REMOVE a:ReconLoading, a.run
SET a:Vertex
RETURN count(*) AS revealed
