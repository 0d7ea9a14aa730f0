// The names of all properties that the database has ever had. No parameters.
CALL db.propertyKeys() YIELD propertyKey
RETURN collect(propertyKey) AS names
