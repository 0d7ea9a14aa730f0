// count(u, others) for any set. Returns the counts that are not 0. $sources: ids. $others: a list of ids for each.
UNWIND range(0, size($sources) - 1) AS i
MATCH (a) WHERE elementId(a) = $prefix + $sources[i]
MATCH (a)-[r`<types>`]-(b)
WHERE a <> b AND `<is_edge>` AND substring(elementId(b), $cut) IN $others[i]
WITH i, count(DISTINCT b) AS count
RETURN collect(i) AS sources, collect(count) AS counts
