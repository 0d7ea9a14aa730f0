// The distance from $u to $v over the edges of at least $threshold, or null.
// With $directed, which --directed sets, a path follows the arcs.
// In Browser, first run  :param {u: '0', v: '9', threshold: 0, directed: false}
// Cypher has no weighted shortest path, so this is Dijkstra's algorithm as a fold: each turn settles the nearest vertex.
MATCH (start:Vertex {key: $u}), (goal:Vertex {key: $v})
WITH goal, reduce(
  search = {open: [{vertex: start, length: 0.0}], settled: [], found: null},
  turn IN range(1, COUNT { (:Vertex) }) |
  CASE WHEN search.found IS NOT NULL OR size(search.open) = 0 THEN search ELSE head([
    nearest IN [reduce(best = head(search.open), way IN search.open |
      CASE WHEN way.length < best.length THEN way ELSE best END)] |
    {
      found: CASE WHEN nearest.vertex = goal THEN nearest END,
      settled: search.settled + [nearest.vertex],
      open: [way IN search.open WHERE way.vertex <> nearest.vertex] + head([
        here IN [nearest.vertex] |
        [(here)-[edge:EDGE]-(next) WHERE edge.weight >= $threshold AND next <> here AND NOT next IN search.settled
          AND (NOT $directed OR startNode(edge) = here) |
          {vertex: next, length: nearest.length + edge.weight}]
      ])
    }
  ]) END
) AS search
RETURN search.found.length AS distance
