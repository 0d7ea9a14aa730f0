// Hand up to $limit of the earlier vertices to the draft $run, which takes them along when it is removed.
MATCH (a:Vertex)
WITH a LIMIT $limit
REMOVE a:Vertex
SET a:ReconLoading, a.run = $run + '-old', a.key = coalesce(a.key, '')
RETURN count(*) AS retired
