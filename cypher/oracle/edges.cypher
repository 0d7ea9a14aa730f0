// The relationships that leave the nodes $ids. It answers no query: `diff` and `export` read a graph with it.
UNWIND range(0, size($ids) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $ids[i]
MATCH (a)-[r`<types>`]->(b:`<labels>`)
WITH i, b, `<weight>` AS weight
WHERE weight IS NOT NULL
RETURN collect(i) AS sources, collect(substring(elementId(b), $cut)) AS targets, collect(weight) AS weights
