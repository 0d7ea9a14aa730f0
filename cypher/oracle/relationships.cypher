// The fourth query, for pairs grouped by their first vertex: every relationship between them, in rows of $chunk.
// $sources: ids. $targets: a list of ids for each source, which may hold its own, for its loops.
UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $sources[i]
WITH i, a, $targets[i] AS targets
MATCH (a)-[r`<types>`]-(b)
WITH i, a, r, targets, substring(elementId(b), $cut) AS target
WHERE target IN targets
WITH DISTINCT i, a, r, target
WITH i, r, target, startNode(r) = a AS leaves, `<weight>` AS weight
WHERE weight IS NOT NULL
WITH collect(i) AS sources, collect(target) AS targets, collect(leaves) AS leaves, collect(weight) AS weights,
  collect(r) AS page
UNWIND range(0, size(page) - 1, $chunk) AS start
WITH sources[start..start + $chunk] AS sources, targets[start..start + $chunk] AS targets,
  leaves[start..start + $chunk] AS leaves, weights[start..start + $chunk] AS weights,
  page[start..start + $chunk] AS chunk
RETURN sources, targets, leaves, [r IN chunk | `<type>`] AS types, weights, [r IN chunk | `<properties>`] AS properties
