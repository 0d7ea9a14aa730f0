// The relationships that leave the nodes $ids, with their types. It answers no query: `diff` and `export` read with it.
UNWIND range(0, size($ids) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $ids[i]
MATCH (a)-[r`<types>`]->(b:`<labels>`)
WITH i, b, `<type>` AS type, `<weight>` AS weight
WHERE weight IS NOT NULL
RETURN collect(i) AS sources, collect(substring(elementId(b), $cut)) AS targets, collect([type, weight]) AS arcs
