// End every restore but $run, by removing its draft.
MATCH (draft:ReconDraft {label: 'ReconRestoring'})
WHERE draft.id <> $run
DELETE draft
