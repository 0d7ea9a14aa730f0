// Take out of the projection what whole_row left. $graph.
CALL gds.graph.relationships.drop($graph, 'WHOLE') YIELD deletedRelationships
RETURN deletedRelationships
