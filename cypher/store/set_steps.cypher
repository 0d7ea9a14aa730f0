// $run. $steps: the number committed. It renews the lease.
MATCH (draft:ReconDraft {id: $run})
SET draft.steps = $steps, draft.touched = datetime.realtime().epochMillis
