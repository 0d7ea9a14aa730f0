// $run: the draft's id. $label: its vertices' label. $origin: of its graph, or null.
MERGE (draft:ReconDraft {id: $run})
SET draft += {format: 2, label: $label, origin: $origin, steps: 0, touched: timestamp()}
