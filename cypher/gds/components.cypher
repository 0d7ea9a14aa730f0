// A page of the projected vertices, each with its id in the projection $graph and its component.
CALL gds.wcc.stream($graph, {relationshipTypes: ['EDGE'], concurrency: 1, logProgress: false}) YIELD nodeId, componentId
WITH nodeId, componentId SKIP $skip LIMIT $limit
RETURN collect(substring(elementId(gds.util.asNode(nodeId)), $cut)) AS ids, collect(nodeId) AS projected,
  collect(componentId) AS components
