// How many of $others are joined to $u, either way.
// In Browser, first run  :param {u: '0', others: ['1', '5', '9']}
MATCH (:Vertex {key: $u})-[:EDGE]-(neighbor:Vertex)
WHERE neighbor.key IN $others
RETURN count(DISTINCT neighbor) AS count
