// An expression: the properties of `<element>` that are not ignored, as pairs of a name and a value.
// `<owners>` are its labels or its type. $ignored has the ignored names for each of those, and under '' for all.
[name IN keys(`<element>`)
  WHERE none(owner IN `<owners>` + '' WHERE name IN coalesce($ignored[owner], []))
  | [name, `<element>`[name]]]
