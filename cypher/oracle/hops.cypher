// The fewest edges between the ends of each pair, by a search from both. For graphs whose weights are all equal.
// $sources: ids. $targets: a list of ids for each source, none of them its own.
UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $sources[i]
UNWIND $targets[i] AS target
MATCH (b) WHERE elementId(b) = $prefix + target
MATCH path = shortestPath((a)-[`<types>`*]-(b))
WHERE all(r IN relationships(path) WHERE `<weight>` IS NOT NULL) AND all(x IN nodes(path) WHERE x:`<labels>`)
RETURN collect(i) AS sources, collect(target) AS targets, collect(length(path)) AS hops
