// A query of one's own: the $k-th vertex on a path of the fewest edges from $u to $v, and the weight that leads to it.
MATCH (a:Vertex {key: $u}), (b:Vertex {key: $v})
WHERE a <> b
MATCH path = shortestPath((a)-[:EDGE*]-(b))
WITH nodes(path)[$k] AS hop, relationships(path)[$k - 1] AS edge
WHERE hop IS NOT NULL
RETURN hop.key, edge.weight
