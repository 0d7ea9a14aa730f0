// The property $name of the nodes $ids, in order. Each value is in a list, since collect() would drop a null.
UNWIND range(0, size($ids) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $ids[i]
WITH a ORDER BY i
RETURN collect([a[$name]]) AS values
