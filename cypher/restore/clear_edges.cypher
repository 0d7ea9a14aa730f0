// Remove up to $limit relationships of an unfinished restore, unless another has taken over from $run.
MATCH (draft:ReconDraft {id: $run})
SET draft.touched = timestamp()
WITH draft
MATCH (:ReconRestoring)-[r]->()
WITH r LIMIT $limit
DELETE r
RETURN count(*) AS removed
