// One round of many shortest-path searches: the edges at their frontiers, each vertex once however many have reached it.
// $ids: the vertices. $threshold.
// `<left>` and `<right>` are dashes, or one is an arrow for a search that follows the arcs or goes against them.
UNWIND range(0, size($ids) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $ids[i]
MATCH (a)`<left>`[r`<types>`]`<right>`(b:`<labels>`)
WITH i, b, min(`<weight>`) AS weight
WHERE weight >= $threshold
RETURN collect(i) AS places, collect(substring(elementId(b), $cut)) AS ids, collect(weight) AS weights
