// Make the run $run vanish at once. Its vertices pass to a draft whose lease has lapsed, so any writer may remove them.
MATCH (run:ReconRun {id: $run})
DETACH DELETE run
MERGE (draft:ReconDraft {id: $run})
SET draft += {format: 2, label: 'RecoveredVertex', steps: -1, touched: 0}
