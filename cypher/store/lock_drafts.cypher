// Make the writers of these $labels take turns, by locking all their drafts.
MATCH (draft:ReconDraft)
WHERE draft.label IN $labels
WITH draft ORDER BY draft.id
SET draft.turn = timestamp()
