// The properties that a constraint keeps unique among a label's nodes. No parameters.
SHOW CONSTRAINTS YIELD type, entityType, labelsOrTypes, properties
WHERE entityType = 'NODE' AND (type CONTAINS 'UNIQUE' OR type ENDS WITH 'KEY')
RETURN labelsOrTypes[0] AS label, properties
