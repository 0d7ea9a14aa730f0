// q_c(u, everyone outside u's cluster, t). Returns the clusters that an edge of the layer leaves.
// $clusters: lists of ids. $thresholds: one for each cluster.
UNWIND range(0, size($clusters) - 1) AS i
WITH i, $clusters[i] AS cluster
UNWIND cluster AS id
MATCH (a) WHERE elementId(a) = $prefix + id
MATCH (a)-[r`<types>`]-(b:`<labels>`)
WHERE NOT substring(elementId(b), $cut) IN cluster
WITH i, a, b, min(`<weight>`) AS weight
WHERE weight >= $thresholds[i]
RETURN collect(DISTINCT i) AS clusters
