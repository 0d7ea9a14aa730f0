// $run. $phase. It renews the lease.
MATCH (draft:ReconDraft {id: $run})
SET draft.phase = $phase, draft.touched = datetime.realtime().epochMillis
