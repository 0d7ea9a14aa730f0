// The type and the properties of a random $share of the relationships.
MATCH (:`<labels>`)-[r`<types>`]->(:`<labels>`)
WHERE rand() < $share
RETURN [type(r)] AS owners, `<properties>` AS properties
