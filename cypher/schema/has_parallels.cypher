// Whether two relationships join the same two nodes.
// `<left>` and `<right>` are dashes, or the right one is an arrow if they must lead the same way.
MATCH (a:`<labels>`)
CALL {
  WITH a
  MATCH (a)`<left>`[`<types>`]`<right>`(b:`<labels>`)
  WHERE a <> b
  RETURN count(b) > count(DISTINCT b) AS repeats
}
WITH a WHERE repeats
WITH a LIMIT 1
RETURN count(a) > 0 AS found
