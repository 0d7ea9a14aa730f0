// A page of the values of the properties $key: text up to the $longest, numbers, and null for anything else.
MATCH (a:`<labels>`)
WITH a SKIP $skip LIMIT $limit
RETURN collect([name IN $key | CASE
  WHEN a[name] >= '' THEN left(a[name], $longest) WHEN (a[name] >= 0) IS NOT NULL THEN a[name]
END]) AS keys
