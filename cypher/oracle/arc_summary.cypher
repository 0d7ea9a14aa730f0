// For a directed run, which no learner sees: each type's count, and a checksum that changes with any relationship's
// ends, direction or weight. The target's tag is squared, or a cycle could be turned round unnoticed. Journals hold it.
// $tags: an integer below 2^31 for each id.
MATCH (a:`<labels>`)-[r`<types>`]->(b:`<labels>`)
WITH `<type>` AS type, `<weight>` AS weight, coalesce($tags[substring(elementId(a), $cut)], 1) AS source,
  coalesce($tags[substring(elementId(b), $cut)], 1) AS target
WHERE weight IS NOT NULL
WITH type, weight, target * target % 2147483647 * source % 2147483647 AS ends,
  toInteger(floor(log(weight) / log(2.0) + 0.3)) AS exponent
RETURN type, count(*) AS count,
  sum(ends * ((toInteger(weight / 2.0 ^ exponent * 2.0 ^ 54) + 48271 * exponent) % 2147483647) % 2147483647) AS checksum
ORDER BY type
