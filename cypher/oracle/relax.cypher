// One round of many shortest-path searches: the best distance that each frontier offers each of its neighbors.
// $ids: the vertices of all frontiers. $visits: for each of them, a [search, distance] for every search that is there.
// Searches meet at hubs, whose relationships are then read only once. $threshold.
// `<left>` and `<right>` are dashes, or one is an arrow for a search that follows the arcs or goes against them.
UNWIND range(0, size($ids) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $ids[i]
MATCH (a)`<left>`[r`<types>`]`<right>`(b:`<labels>`)
WITH i, b, min(`<weight>`) AS weight
WHERE weight >= $threshold
UNWIND $visits[i] AS visit
WITH visit[0] AS search, b, min(visit[1] + weight) AS distance
RETURN collect(search) AS searches, collect(substring(elementId(b), $cut)) AS ids, collect(distance) AS distances
