// Add vertices to the draft $run, with edges among them and earlier ones. Returns no row if an earlier one is gone.
// $earlier, $new: keys. $sources, $targets: positions in $earlier + $new. $weights.
// $identities and $labels of the new vertices and $types of the edges may be empty, and $typed and $directed null: no
// property is then set.
CALL {
  UNWIND range(0, size($earlier) - 1) AS i
  MATCH (a:`<label>` {run: $run, key: $earlier[i]})
  USING INDEX a:`<label>`(run, key)
  WITH a ORDER BY i
  RETURN collect(a) AS earlier
}
CALL {
  UNWIND range(0, size($new) - 1) AS i
  CREATE (a:`<label>` {run: $run, key: $new[i], identity: $identities[i], labels: $labels[i]})
  WITH a ORDER BY i
  RETURN collect(a) AS new
}
WITH earlier + new AS vertices
WHERE size(vertices) = size($earlier) + size($new)
FOREACH (i IN range(0, size($weights) - 1) |
  FOREACH (a IN [vertices[$sources[i]]] |
    FOREACH (b IN [vertices[$targets[i]]] |
      CREATE (a)-[:`<type>` {weight: $weights[i], type: $types[i], typed: $typed, directed: $directed}]->(b))))
RETURN true AS added
