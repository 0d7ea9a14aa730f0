// Make up to $limit nodes of the draft $run the owner's.
MATCH (a:ReconRestoring)
WHERE coalesce(a.reconDraft, $run) = $run
WITH a LIMIT $limit
REMOVE a:ReconRestoring, a.reconDraft
RETURN count(*) AS revealed
