// A page of the vertex list, the most properties that one of its nodes has, and the labels of those that have several.
MATCH (a:`<labels>`)
WHERE `<is_named>`
WITH a SKIP $skip LIMIT $limit
RETURN collect(elementId(a)) AS ids, collect(`<key>`) AS keys, coalesce(max(size(keys(a))), 0) AS properties,
  collect(CASE WHEN size(labels(a)) > 1 THEN [elementId(a), labels(a)] END) AS labels
