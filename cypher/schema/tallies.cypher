// For each type: the selected relationships, the loops among them, and of both kinds those whose weight cannot be used.
// Then those that have a type of their own, those that `load` wrote as directed, and the names of their properties.
MATCH (a:`<labels>`)-[r`<types>`]->(b:`<labels>`)
RETURN type(r) AS type, count(r) AS count, count(CASE WHEN a = b THEN 1 END) AS loops,
  count(CASE WHEN a <> b AND (`<usable_weight>`) IS NULL THEN 1 END) AS faults,
  count(CASE WHEN a = b AND (`<usable_weight>`) IS NULL THEN 1 END) AS faultyLoops,
  count(`<type>`) AS typed, count(r.directed) AS directed, collect(DISTINCT keys(r)) AS properties
