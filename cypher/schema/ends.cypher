// The labels at either end of the relationships. No parameters.
MATCH (a:`<labels>`)-[`<types>`]->(b:`<labels>`)
UNWIND [a, b] AS node
RETURN DISTINCT labels(node) AS labels
