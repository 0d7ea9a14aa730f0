// The types between Vertex nodes that have keys, and whether each ever has a weight. No parameters.
MATCH (a:Vertex)-[r]->(:Vertex)
WHERE a.key IS NOT NULL
RETURN type(r) AS type, count(r.weight) > 0 AS weighted ORDER BY type
