// Forget the plans that were made for the database as it was. No parameters.
CALL db.clearQueryCaches()
