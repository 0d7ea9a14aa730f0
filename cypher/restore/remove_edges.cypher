// Remove up to $limit relationships that leave the nodes of the draft $run. A node that names no draft is any draft's.
MATCH (a:ReconRestoring)
WHERE coalesce(a.reconDraft, $run) = $run
MATCH (a)-[r]->()
WITH r LIMIT $limit
DELETE r
RETURN count(*) AS removed
