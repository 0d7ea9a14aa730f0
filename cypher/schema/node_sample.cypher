// The labels and the properties of a random $share of the nodes.
MATCH (a:`<labels>`)
WHERE rand() < $share
RETURN labels(a) AS owners, `<properties>` AS properties
