// Each draft, and the seconds since it last went on. No parameters.
MATCH (draft:ReconDraft)
WHERE draft.format <= 2
RETURN draft.id AS id, draft.label AS label, draft.touched AS touched, (timestamp() - draft.touched) / 1000.0 AS idle
