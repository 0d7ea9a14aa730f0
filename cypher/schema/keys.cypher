// A page of the vertex list.
MATCH (a:`<labels>`)
WITH a SKIP $skip LIMIT $limit
RETURN collect(elementId(a)) AS ids, collect(`<key>`) AS keys
