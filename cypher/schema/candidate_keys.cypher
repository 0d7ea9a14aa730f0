// The properties of one node that hold text or a number, and whether that is a number. No parameters.
// A node with further labels may be of another kind, so one with the fewest is taken.
MATCH (a:`<labels>`)
WITH a ORDER BY size(labels(a)) LIMIT 1
UNWIND keys(a) AS name
WITH name, (a[name] >= 0) IS NOT NULL AS number, (a[name] >= '') IS NOT NULL AS text
WHERE number OR text
RETURN name, number
