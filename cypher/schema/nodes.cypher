// A page of the vertex list: each node's elementId and properties, and the labels of those that have several.
MATCH (a:`<labels>`)
WHERE `<is_named>`
WITH a SKIP $skip LIMIT $limit
WITH collect(a) AS page
UNWIND range(0, size(page) - 1, $chunk) AS start
WITH page[start..start + $chunk] AS chunk
RETURN [a IN chunk | elementId(a)] AS ids, [a IN chunk | `<properties>`] AS properties,
  [a IN chunk WHERE size(labels(a)) > 1 | [elementId(a), labels(a)]] AS labels
