// The nodes and relationships that are not recon's own. No parameters.
CALL { MATCH (a) RETURN count(a) AS nodes }
CALL { MATCH (a:ReconRun) RETURN count(a) AS runs }
CALL { MATCH (a:ReconDraft) RETURN count(a) AS drafts }
CALL { MATCH (a:ReconLoading) RETURN count(a) AS loading }
CALL { MATCH (a:RecoveredVertex) RETURN count(a) AS recovered }
CALL { MATCH (a:ReconRestoring) RETURN count(a) AS restoring }
CALL { MATCH (:ReconRestoring)-[r]->() RETURN count(r) AS restoringEdges }
CALL { MATCH ()-[r]->() RETURN count(r) AS relationships }
CALL { MATCH (:ReconLoading)-[r]->() RETURN count(r) AS loadingEdges }
CALL { MATCH (:RecoveredVertex)-[r]->() RETURN count(r) AS recoveredEdges }
RETURN nodes - runs - drafts - loading - recovered - restoring AS nodes,
  relationships - loadingEdges - recoveredEdges - restoringEdges AS relationships
