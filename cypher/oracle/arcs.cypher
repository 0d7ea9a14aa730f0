// The relationships that leave the nodes $ids, in rows of $chunk. It answers no query: `diff` and `export` read with it.
UNWIND range(0, size($ids) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $ids[i]
MATCH (a)-[r`<types>`]->(b:`<labels>`)
WITH i, r, b, `<weight>` AS weight
WHERE weight IS NOT NULL
WITH collect(i) AS sources, collect(substring(elementId(b), $cut)) AS targets, collect(weight) AS weights,
  collect(r) AS page
UNWIND range(0, size(page) - 1, $chunk) AS start
WITH sources[start..start + $chunk] AS sources, targets[start..start + $chunk] AS targets,
  weights[start..start + $chunk] AS weights, page[start..start + $chunk] AS chunk
RETURN sources, targets, [r IN chunk | `<type>`] AS types, weights, [r IN chunk | `<properties>`] AS properties
