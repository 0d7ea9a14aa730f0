// count(u, others), where the others are a range of ids. Each of a vertex's few ranges takes one look at its neighbors.
// $sources: ids. The ranges of source i are those from $offsets[i] up to $offsets[i + 1], in $firsts and $lasts.
UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $sources[i]
CALL {
  WITH a
  MATCH (a)-[r`<types>`]-(b:`<labels>`)
  WHERE a <> b AND `<is_edge>`
  RETURN collect(DISTINCT substring(elementId(b), $cut)) AS neighbors
}
RETURN collect(i) AS sources, collect([
  k IN range($offsets[i], $offsets[i + 1] - 1) | size([id IN neighbors WHERE $firsts[k] <= id <= $lasts[k]])
]) AS counts
