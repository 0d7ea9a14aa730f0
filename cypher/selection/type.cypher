// An expression: the type of r. EDGE between two Vertex nodes is how `load` writes an arc that has none.
CASE WHEN type(r) = 'EDGE' AND r.typed IS NULL AND startNode(r):Vertex AND endNode(r):Vertex THEN null ELSE type(r) END
