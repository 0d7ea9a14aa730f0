// Close the draft $run to its writer, and name the label of the vertices that it owns, if any. It stays open while it
// is being swapped in, and while its $lease holds, if one is given. The first SET takes the lock.
MATCH (draft:ReconDraft {id: $run})
SET draft.turn = timestamp()
WITH draft
WHERE NOT coalesce(draft.phase, '') IN ['retiring', 'revealing', 'unveiling']
  AND ($lease IS NULL OR timestamp() - draft.touched > 1000 * $lease)
SET draft.steps = -1
RETURN draft.label AS label
