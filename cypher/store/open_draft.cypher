// $run: the draft's id. $label: its vertices' label.
MERGE (draft:ReconDraft {id: $run})
SET draft += {format: 2, label: $label, steps: 0, touched: timestamp()}
