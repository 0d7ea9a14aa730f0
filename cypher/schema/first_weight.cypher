// The first value of the property $name, as a weight. $lightest, $heaviest.
MATCH (:`<labels>`)-[r`<types>`]->(:`<labels>`)
WHERE r[$name] IS NOT NULL
WITH r LIMIT 1
RETURN max(`<weight>`) AS weight
