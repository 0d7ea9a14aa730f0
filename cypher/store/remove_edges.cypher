// Remove up to $limit relationships that leave the vertices of $run.
MATCH (a:`<label>` {run: $run})
WHERE a.key IS NOT NULL
MATCH (a)-[r]->()
WITH r LIMIT $limit
DELETE r
RETURN count(*) AS removed
