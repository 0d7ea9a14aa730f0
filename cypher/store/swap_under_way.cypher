// The load, if any, that has swapped in part of its graph, and the seconds since it last went on. No parameters.
MATCH (draft:ReconDraft)
WHERE draft.phase IN ['retiring', 'revealing']
RETURN draft.id AS id, draft.phase AS phase, (timestamp() - draft.touched) / 1000.0 AS idle
