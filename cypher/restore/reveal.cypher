// Make the restored graph the owner's, all at once. No parameters.
MATCH (a:ReconRestoring)
REMOVE a:ReconRestoring
RETURN count(a) AS revealed
