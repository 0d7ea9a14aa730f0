// A page of the vertices of the run $run, each with the relationships that leave it.
MATCH (a:RecoveredVertex {run: $run})
WHERE a.key IS NOT NULL
WITH a SKIP $skip LIMIT $limit
WITH collect(a) AS page
UNWIND range(0, size(page) - 1, $chunk) AS start
WITH page[start..start + $chunk] AS chunk
RETURN [a IN chunk | properties(a)] AS vertices,
  [a IN chunk | [(a)-[r:RECOVERED_EDGE]->(b:RecoveredVertex) WHERE b.run = $run | [b.key, properties(r)]]] AS edges
