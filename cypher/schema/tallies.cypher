// For each type: the selected relationships, the loops among them, and of both kinds those whose weight cannot be used.
MATCH (a:`<labels>`)-[r`<types>`]->(b:`<labels>`)
RETURN type(r) AS type, count(r) AS count, count(CASE WHEN a = b THEN 1 END) AS loops,
  count(CASE WHEN a <> b AND (`<weight>`) IS NULL THEN 1 END) AS faults,
  count(CASE WHEN a = b AND (`<weight>`) IS NULL THEN 1 END) AS faultyLoops
