// A row for each relationship between $u and $v, either way. If they are the same, these are its loops.
// In Browser, first run  :param {u: '0', v: '1'}
MATCH (:Vertex {key: $u})-[edge:EDGE]-(:Vertex {key: $v})
WITH DISTINCT edge
RETURN startNode(edge).key AS source, endNode(edge).key AS target, type(edge) AS type, properties(edge) AS properties
