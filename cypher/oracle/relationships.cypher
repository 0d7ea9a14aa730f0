// The fourth query, for pairs grouped by their first vertex: every relationship between them, either way.
// $sources: ids. $targets: a list of ids for each source, which may hold its own, for its loops.
UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $sources[i]
WITH i, a, $targets[i] AS targets
MATCH (a)-[r`<types>`]-(b)
WITH i, a, r, targets, substring(elementId(b), $cut) AS target
WHERE target IN targets
WITH DISTINCT i, a, r, target
WITH i, target, startNode(r) = a AS leaves, `<type>` AS type, `<weight>` AS weight
WHERE weight IS NOT NULL
RETURN collect(i) AS sources, collect(target) AS targets, collect([leaves, type, weight]) AS relationships
