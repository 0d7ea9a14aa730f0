// A page of the distances that whole_row left. $graph. $skip. $limit.
CALL gds.graph.relationshipProperty.stream($graph, 'totalCost', ['WHOLE'], {concurrency: 1, logProgress: false})
YIELD targetNodeId, propertyValue
WITH targetNodeId, propertyValue SKIP $skip LIMIT $limit
RETURN collect(targetNodeId) AS targets, collect(propertyValue) AS distances
