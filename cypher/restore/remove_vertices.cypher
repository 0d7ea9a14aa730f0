// Remove up to $limit nodes of the draft $run.
MATCH (a:ReconRestoring)
WHERE coalesce(a.reconDraft, $run) = $run
WITH a LIMIT $limit
DETACH DELETE a
RETURN count(*) AS removed
