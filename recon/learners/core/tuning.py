"""Every number that was chosen by trial, with its reason. Elsewhere things only halve or double.

None of them bears on exactness.
"""

SMALL = 8
"""Among so few vertices, trying every pair is cheaper than any way to avoid it."""
SAMPLE = 32
"""So many tries show how a move fares."""
LIKELY = 0.15
"""A miss wastes at most a query, and a hit makes several pairs cheap to close. So this chance is worth taking."""
BAD_LUCK = 3
"""The hits by which a sample of a dense component may fall short."""
PRECISION = 1.5
"""Weights within this factor are not worth telling apart, by a ceiling or by a layer."""
MOST_AT_ONCE = 1 << 23
"""So many pairs are listed at a time. With all that is kept about them, they take under a gigabyte."""

# Rows and first guesses.
FEWEST_ROWS, MOST_ROWS = 3, 5
"""Three rows place a vertex of a flat map. Where five do not, edges are better found from the open pairs."""
HEAD_START = 1 / 8
"""The share of the vertices that get their first edges before the second row."""
NEAREST = 32
"""A vertex's candidates for a parent. On roads, more add hardly an edge."""
PASS_MARK = 0.6
"""Another row comes first if a smaller share of the guesses hits."""
TURNS = 5
"""The round trips that may go into inferring a row. After these, the rest of it is asked outright."""
ROW_GAIN = 10.0
"""The pairs that a whole row must close for each query, to beat the other ways of closing them."""
LAYER = 4.0
"""What one more layer costs each vertex in queries: a split and a few rows."""
BUSY = 20
"""A local row takes in the vertices with this many open pairs. With fewer, it would seldom close two a query."""

# Suspects.
MOST_SUSPECTS = 64
"""An answer that points at more pairs says too little about each to be worth keeping."""
STRIDE = 1 / 4
"""A round of guesses may add this share to the known edges. Each edge found changes the chances of others."""
MEMORY = 3000
"""Only this many of the latest outcomes teach the model, since the easy hits go first."""
DAMPING = 0.03
"""The least doubt that the model's fit grants an outcome. Without it, one surprise would throw the weights far off."""

# Plans. Their work is counted in steps, so that it does not depend on the clock.
VISIT = 8
"""The steps that a search takes at a vertex. Along an edge it takes one."""
EFFORT = 1.6e6
"""A query spared is worth this many steps, divided by the root of the number of vertices. So a small graph is planned
with care, and a large one still in about the time that its rows take."""
HASTE = 4
"""Unless the edges were known from the start, many plans fail, and choosing among them gets this much less care."""
ROUND = 3e6
"""The least steps of a round, which dwarf its round trip and its bookkeeping."""
LEAST_REACH = 512.0
"""The steps of the smallest search from a source: about fifty vertices of a road map."""
PATIENCE = 4
"""The targets that may prove poor for each that is taken, before a source is left."""
