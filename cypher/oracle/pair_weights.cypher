// q_w for pairs that are mostly edges. With both ends bound, the server looks from the one with fewer relationships.
// Returns the pairs that are edges. $sources and $targets: an id for each pair.
UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $sources[i]
MATCH (b) WHERE elementId(b) = $prefix + $targets[i]
WITH DISTINCT i, a, b
MATCH (a)-[r`<types>`]-(b)
WITH i, min(`<weight>`) AS weight
WHERE weight IS NOT NULL
RETURN collect(i) AS pairs, collect(weight) AS weights
