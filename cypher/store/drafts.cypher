// The drafts whose $lease, in seconds, has lapsed. Then those of format 1 whose writers $author could see if they were
// alive, or that have lain for an hour.
MATCH (draft:ReconDraft)
WITH draft, (timestamp() - draft.touched) / 1000.0 AS age
RETURN collect(CASE WHEN draft.format = 2 AND age > $lease THEN draft.id END) AS leased,
  collect(CASE WHEN draft.format = 1 AND (draft.author = $author OR age > 3600) THEN draft.id END) AS lit
