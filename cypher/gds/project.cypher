// Project one layer, without its isolated vertices. A layer with no edge makes no projection.
// A relationship counts unless one below the threshold runs beside it, which is looked for only if $parallel.
// $graph: the projection's name. $threshold. $parallel.
MATCH (a:`<labels>`)-[r`<types>`]->(b:`<labels>`)
WITH a, b, `<weight>` AS weight
WHERE weight >= $threshold
  AND (NOT $parallel OR NOT EXISTS { (a)-[twin`<types>`]-(b) WHERE `<twin_weight>` < $threshold })
WITH gds.graph.project($graph, a, b, {relationshipType: 'EDGE', relationshipProperties: {weight: weight}},
  {undirectedRelationshipTypes: ['*'], readConcurrency: 1}) AS projection, avg(weight) AS mean
RETURN coalesce(projection.relationshipCount, 0) AS size, coalesce(projection.nodeCount, 0) AS nodes,
  coalesce(mean, 1.0) AS mean
