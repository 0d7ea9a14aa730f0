// How many relationships of each type join two of the nodes. No parameters.
MATCH (:`<labels>`)-[r`<types>`]->(:`<labels>`)
RETURN type(r) AS type, count(r) AS count ORDER BY type
