// Aggregates over the edges, which no learner sees beyond the Bounds. The checksum changes with any edge or any bit
// of a weight: it sums, modulo a prime, the product of the two ends' tags and the weight's mantissa and exponent.
// Journals hold it. $tags: an integer below 2^31 for each id.
MATCH (a:`<labels>`)
CALL {
  WITH a
  MATCH (a)-[r`<types>`]-(b:`<labels>`)
  WHERE a <> b
  WITH b, `<weight>` AS weight
  WHERE weight IS NOT NULL
  WITH b, min(weight) AS weight, max(weight) AS heavier
  RETURN collect([coalesce($tags[substring(elementId(b), $cut)], 1), weight,
      toInteger(floor(log(weight) / log(2.0) + 0.3))]) AS edges,
    min(weight) AS lightest, max(weight) AS heaviest, max(heavier > weight) AS parallel
}
WITH coalesce($tags[substring(elementId(a), $cut)], 1) AS tag, edges, lightest, heaviest, parallel
RETURN count(*) AS vertices, sum(size(edges)) / 2 AS edges, max(size(edges)) AS degree,
  min(lightest) AS lightest, max(heaviest) AS heaviest, max(parallel) AS parallel,
  sum(reduce(checksum = 0, edge IN edges | checksum + tag * edge[0] % 2147483647
    * ((toInteger(edge[1] / 2.0 ^ edge[2] * 2.0 ^ 54) + 48271 * edge[2]) % 2147483647) % 2147483647)) AS checksum
