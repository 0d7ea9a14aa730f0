// For a journal, which no learner sees: a page of the relationships that have properties, each with a checksum of its
// ends. $tags: an integer below 2^31 for each id.
MATCH (:`<labels>`)-[r`<types>`]->(:`<labels>`)
WHERE size(keys(r)) > 0
WITH r SKIP $skip LIMIT $limit
WITH collect(r) AS page
UNWIND range(0, size(page) - 1, $chunk) AS start
WITH page[start..start + $chunk] AS chunk
RETURN [r IN chunk | [type(r), (48271 * $tags[substring(elementId(startNode(r)), $cut)]
    + $tags[substring(elementId(endNode(r)), $cut)]) % 2147483647]] AS owners,
  [r IN chunk | `<properties>`] AS properties
