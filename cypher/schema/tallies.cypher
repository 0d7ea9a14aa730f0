// For each type: the selected relationships, the loops among them, and of both kinds those whose weight cannot be used.
// Then those that have a type of their own, those that `load` wrote as directed, and the names of their properties.
MATCH (a:`<labels>`)-[r`<types>`]->(b:`<labels>`)
WITH type(r) AS type, a = b AS loop, (`<usable_weight>`) IS NULL AS fault, (`<type>`) IS NOT NULL AS typed,
  keys(r) AS names, count(*) AS count
RETURN type, sum(count) AS count, sum(CASE WHEN loop THEN count ELSE 0 END) AS loops,
  sum(CASE WHEN fault AND NOT loop THEN count ELSE 0 END) AS faults,
  sum(CASE WHEN fault AND loop THEN count ELSE 0 END) AS faultyLoops,
  sum(CASE WHEN typed THEN count ELSE 0 END) AS typed,
  sum(CASE WHEN 'directed' IN names THEN count ELSE 0 END) AS directed,
  collect(DISTINCT names) AS properties
