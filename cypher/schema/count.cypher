// No parameters.
MATCH (a:`<labels>`)
RETURN count(a) AS nodes
