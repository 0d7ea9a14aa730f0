// One relationship whose weight cannot be used.
MATCH (a:`<labels>`)-[r`<types>`]->(b:`<labels>`)
WHERE a <> b AND (`<weight>`) IS NULL
RETURN substring(elementId(a), $cut) AS a, substring(elementId(b), $cut) AS b, type(r) AS type, `<value>` AS value
LIMIT 1
