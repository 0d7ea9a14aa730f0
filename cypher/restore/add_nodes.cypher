// Add a node to the draft $run for each map of $properties, and return their elementIds in order.
UNWIND range(0, size($properties) - 1) AS i
CREATE (a:ReconRestoring`<label>`)
SET a = $properties[i], a.reconDraft = $run
WITH a ORDER BY i
RETURN collect(elementId(a)) AS ids
