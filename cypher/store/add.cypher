// Add vertices to the draft $run, with edges among them and earlier ones. Returns no row if an earlier one is gone.
// $earlier: keys. $vertices: the properties of each new one, with its key.
// $sources, $targets: positions in $earlier + $vertices. $edges: the properties of each edge.
CALL {
  UNWIND range(0, size($earlier) - 1) AS i
  MATCH (a:`<label>` {run: $run, key: $earlier[i]})
  USING INDEX a:`<label>`(run, key)
  WITH a ORDER BY i
  RETURN collect(a) AS earlier
}
CALL {
  UNWIND range(0, size($vertices) - 1) AS i
  WITH i, $vertices[i] AS vertex
  CREATE (a:`<label>`)
  SET a = vertex{.*, run: $run}
  WITH a ORDER BY i
  RETURN collect(a) AS new
}
WITH earlier + new AS vertices
WHERE size(vertices) = size($earlier) + size($vertices)
FOREACH (i IN range(0, size($edges) - 1) |
  FOREACH (a IN [vertices[$sources[i]]] |
    FOREACH (b IN [vertices[$targets[i]]] |
      CREATE (a)-[r:`<type>`]->(b)
      SET r = $edges[i])))
RETURN true AS added
