// A page of the values of the properties $key: text up to the $longest, numbers, and null for anything else.
// The start of a text is only a view that keeps all of it in memory, so it is reversed twice to copy it.
MATCH (a:`<labels>`)
WHERE `<is_named>`
WITH a SKIP $skip LIMIT $limit
RETURN collect([name IN $key | CASE
  WHEN a[name] >= '' THEN reverse(reverse(left(a[name], $longest))) WHEN (a[name] >= 0) IS NOT NULL THEN a[name]
END]) AS keys
