// $sources, $targets: elementIds. $properties: a map for each. Returns no row if a node is gone.
UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE elementId(a) = $sources[i]
MATCH (b) WHERE elementId(b) = $targets[i]
CREATE (a)-[r:`<type>`]->(b)
SET r = $properties[i]
WITH count(r) AS added
WHERE added = size($sources)
RETURN added
