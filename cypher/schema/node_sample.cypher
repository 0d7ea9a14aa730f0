// The properties of one node.
MATCH (a) WHERE elementId(a) = $prefix + $id
RETURN properties(a) AS properties
