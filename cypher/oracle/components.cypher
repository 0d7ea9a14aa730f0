// The component of each seed in a layer, up to $limit nodes in all. With DISTINCT this plans as a pruning
// breadth-first search. A relationship counts unless a lighter one runs beside it, which is looked for if $parallel.
// $seeds: ids. $threshold.
UNWIND range(0, size($seeds) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $seeds[i]
MATCH (a)-[path`<types>`*1..]-(b)
WHERE all(r IN path WHERE
  `<weight>` >= $threshold AND startNode(r):`<labels>` AND endNode(r):`<labels>`
  AND (NOT $parallel OR all(x IN [startNode(r)] WHERE all(y IN [endNode(r)] WHERE NOT EXISTS {
    (x)-[twin`<types>`]-(y) WHERE `<twin_weight>` < $threshold
  }))))
WITH DISTINCT i, b LIMIT $limit
RETURN collect(i) AS seeds, collect(substring(elementId(b), $cut)) AS ids
