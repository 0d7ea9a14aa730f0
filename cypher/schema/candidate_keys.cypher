// The properties of one node that hold text or a number, and whether that is a number. No parameters.
MATCH (a:`<labels>`)
WITH a LIMIT 1
UNWIND keys(a) AS name
WITH name, (a[name] >= 0) IS NOT NULL AS number, (a[name] >= '') IS NOT NULL AS text
WHERE number OR text
RETURN name, number
