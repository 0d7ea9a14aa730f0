// Each property of each type of relationship: whether it is ever a number, and how many of its values could be weights.
// $lightest, $heaviest.
MATCH (:`<labels>`)-[r`<types>`]->(:`<labels>`)
UNWIND keys(r) AS name
WITH r, name, r[name] AS value
RETURN type(r) AS type, name, count(value >= 0) > 0 AS numeric, count(`<weight>`) AS usable ORDER BY type, name
