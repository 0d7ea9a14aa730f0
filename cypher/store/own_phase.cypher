// The phase of the draft $run. No row if it is closed or gone.
MATCH (draft:ReconDraft {id: $run})
WHERE draft.steps >= 0
RETURN draft.phase AS phase
