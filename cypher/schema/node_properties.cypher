// The names of the nodes' properties. No parameters.
MATCH (a:`<labels>`)
UNWIND keys(a) AS name
RETURN collect(DISTINCT name) AS names
