// One relationship whose weight cannot be used. With $loops it is a loop, and otherwise none.
MATCH (a:`<labels>`)-[r`<types>`]->(b:`<labels>`)
WHERE (a = b) = $loops AND (`<usable_weight>`) IS NULL
RETURN substring(elementId(a), $cut) AS a, substring(elementId(b), $cut) AS b, type(r) AS type, `<value>` AS value
LIMIT 1
