// As count_few_ranges.cypher, for a vertex with many ranges, which are disjoint and in rising order. Its neighbors are
// sorted together with the ends of the ranges, so a hub costs its degree once. A count is the gap between two ends.
UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $sources[i]
CALL {
  WITH a, i
  CALL {
    WITH i
    UNWIND $firsts[$offsets[i]..$offsets[i + 1]] AS id
    RETURN id, 'first' AS kind
    UNION ALL
    WITH a
    MATCH (a)-[r`<types>`]-(b:`<labels>`)
    WHERE a <> b AND `<is_edge>`
    RETURN DISTINCT substring(elementId(b), $cut) AS id, 'inside' AS kind
    UNION ALL
    WITH i
    UNWIND $lasts[$offsets[i]..$offsets[i + 1]] AS id
    RETURN id, 'last' AS kind
  }
  WITH kind ORDER BY id, kind
  RETURN collect(kind) AS kinds
}
WITH i, [place IN range(0, size(kinds) - 1) WHERE kinds[place] <> 'inside'] AS ends
RETURN collect(i) AS sources, collect([k IN range(0, size(ends) - 1, 2) | ends[k + 1] - ends[k] - 1]) AS counts
