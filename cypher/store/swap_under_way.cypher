// The write, if any, that has shown part of its graph, and the seconds since it last went on. $labels: of its draft.
MATCH (draft:ReconDraft)
WHERE draft.phase IN ['retiring', 'revealing', 'unveiling'] AND draft.label IN $labels
RETURN draft.id AS id, draft.label AS label, draft.phase AS phase, draft.origin AS origin,
  (timestamp() - draft.touched) / 1000.0 AS idle
