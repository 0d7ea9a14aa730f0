// How many nodes have each set of labels. The server lists a node's labels in the order in which it first saw them.
MATCH (a:`<labels>`)
RETURN labels(a) AS labels, count(a) AS nodes
