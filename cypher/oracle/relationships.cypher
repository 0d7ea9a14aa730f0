// The fourth query: every relationship of each pair, in rows of $chunk. With both ends bound, the server looks from the
// one with fewer relationships. $sources and $targets: an id for each pair. For a vertex's loops, they are the same.
UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $sources[i]
MATCH (b) WHERE elementId(b) = $prefix + $targets[i]
WITH DISTINCT i, a, b
MATCH (a)-[r`<types>`]-(b)
WITH DISTINCT i, a, r
WITH i, r, startNode(r) = a AS leaves, `<weight>` AS weight
WHERE weight IS NOT NULL
WITH collect(i) AS pairs, collect(leaves) AS leaves, collect(weight) AS weights, collect(r) AS page
UNWIND range(0, size(page) - 1, $chunk) AS start
WITH pairs[start..start + $chunk] AS pairs, leaves[start..start + $chunk] AS leaves,
  weights[start..start + $chunk] AS weights, page[start..start + $chunk] AS chunk
RETURN pairs, leaves, [r IN chunk | `<type>`] AS types, weights, [r IN chunk | `<properties>`] AS properties
