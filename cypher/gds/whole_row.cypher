// q_d from one source to all that it reaches, left in the projection as relationships of type WHOLE.
// Delta-stepping walks back along each path as Dijkstra does, but through arrays, and so about four times as fast.
// $graph. $source: an id. $delta: a power of two. With another, rounding can put a vertex into a bin that skips it.
CALL gds.allShortestPaths.delta.mutate($graph, {
  sourceNode: $source, delta: $delta, mutateRelationshipType: 'WHOLE', concurrency: 1,
  relationshipTypes: ['EDGE'], relationshipWeightProperty: 'weight', logProgress: false
}) YIELD relationshipsWritten
RETURN relationshipsWritten
