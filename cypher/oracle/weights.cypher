// q_w for pairs grouped by their first vertex. Returns the pairs that are edges.
// $sources: ids. $targets: a list of ids for each source.
UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $sources[i]
WITH i, a, $targets[i] AS targets
MATCH (a)-[r`<types>`]-(b)
WITH i, r, targets, substring(elementId(b), $cut) AS target
WHERE target IN targets
WITH i, target, min(`<weight>`) AS weight
WHERE weight IS NOT NULL
RETURN collect(i) AS sources, collect(target) AS targets, collect(weight) AS weights
