// Each property of each type of relationship, and whether it is ever a number. No parameters.
MATCH (:`<labels>`)-[r`<types>`]->(:`<labels>`)
UNWIND keys(r) AS name
RETURN type(r) AS type, name, count(r[name] >= 0) > 0 AS numeric ORDER BY type, name
