// The range index on the $properties of $label, if there is one.
SHOW RANGE INDEXES YIELD name, state, entityType, labelsOrTypes, properties
WHERE entityType = 'NODE' AND labelsOrTypes = [$label] AND properties = $properties
RETURN name, state
