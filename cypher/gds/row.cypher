// q_d from one source to many targets. Streaming would spell out every path, which takes most of the time. So the
// distances are put into the projection, which lives in memory only, as relationships of type $row, and taken out.
// $graph. $source: an id. $targets: ids.
CALL gds.shortestPath.dijkstra.mutate($graph, {
  sourceNode: $source, targetNodes: $targets, mutateRelationshipType: $row,
  relationshipTypes: ['EDGE'], relationshipWeightProperty: 'weight', logProgress: false
}) YIELD relationshipsWritten
CALL gds.graph.relationshipProperty.stream($graph, 'totalCost', [$row], {concurrency: 1, logProgress: false})
YIELD targetNodeId, propertyValue
WITH collect(targetNodeId) AS targets, collect(propertyValue) AS distances
CALL gds.graph.relationships.drop($graph, $row) YIELD deletedRelationships
RETURN targets, distances
