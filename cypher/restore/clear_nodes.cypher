// Remove up to $limit nodes of an unfinished restore, unless another has taken over from $run.
MATCH (draft:ReconDraft {id: $run})
SET draft.touched = timestamp()
WITH draft
MATCH (a:ReconRestoring)
WITH a LIMIT $limit
DETACH DELETE a
RETURN count(*) AS removed
