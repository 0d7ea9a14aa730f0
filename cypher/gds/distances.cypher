// q_d for pairs grouped by source. Each search stops at its last target.
// $graph. $sources: ids. $targets: a list of ids for each source.
UNWIND range(0, size($sources) - 1) AS i
CALL gds.shortestPath.dijkstra.stream($graph, {
  sourceNode: $sources[i], targetNodes: $targets[i],
  relationshipTypes: ['EDGE'], relationshipWeightProperty: 'weight', logProgress: false
}) YIELD targetNode, totalCost
RETURN collect(i) AS sources, collect(targetNode) AS targets, collect(totalCost) AS distances
