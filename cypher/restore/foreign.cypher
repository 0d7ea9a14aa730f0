// Whether the database holds a node that no unfinished restore wrote. No parameters.
RETURN EXISTS { MATCH (a) WHERE NOT (a:ReconRestoring OR a:ReconDraft AND a.label = 'ReconRestoring') } AS found
