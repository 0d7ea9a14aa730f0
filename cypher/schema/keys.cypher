// A page of the vertex list, and the most properties that one of its nodes has.
MATCH (a:`<labels>`)
WHERE `<is_named>`
WITH a SKIP $skip LIMIT $limit
RETURN collect(elementId(a)) AS ids, collect(`<key>`) AS keys, coalesce(max(size(keys(a))), 0) AS properties
