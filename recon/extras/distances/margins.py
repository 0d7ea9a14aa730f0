"""How far rounding may move each comparison of distances. The guarantees of a run by distances rest on these.

Let e be the most by which one number may be off, be it an answer or an entry of a row. A gap is the difference of two
entries, so it is off by at most 2e. That is the *slack*, and the margins below are multiples of it.
"""

GAP_AND_ANSWER = 1.5
"""A gap that is set against an answer: three numbers, so 3e."""
TWO_GAPS = 2
"""A gap that is set against another: four numbers, so 4e."""
BORNE_OUT = 3
"""A row bears an answer out if its gap is as long. That takes `GAP_AND_ANSWER`. It is doubled because a candidate edge
too many is found out later, while one too few may be missed for good."""
AROUND_THE_MIDPOINT = 2
"""The margin around the midpoint of a path's ends.

In each row, a vertex on a shortest path is within half the path's length of the midpoint of its ends. Its own entry is
off by e, the midpoint by e and half the length by e/2. That makes 2.5e, which 4e covers.
"""
AROUND_THE_ENDS = 2 * AROUND_THE_MIDPOINT
"""With direction there is no midpoint, and the whole length is measured from each end. So the margin doubles too, which
covers the 3e of a gap and an answer."""
NO_METRIC = 6
"""The three sides of a true triangle fail to close by at most 3e. Distances are refused at four times that, since a few
answers beyond their resolution do little harm, and a service that is no metric has far worse ones."""
SHARP = 1000
"""A proof needs every edge to be heavier than this. Pruning may lengthen a known path by 3e and a slack, which is 2.5
slacks, for each candidate edge that it drops. An edge lighter than such a sum could hide in it. A thousand slacks
leave room for 400 such replacements on one path; that factor is a choice, and no theorem."""

WHOLE_AND_PARTS = 3
"""The margin, in errors of one answer and not in slacks, when an answer is set against the sum of two others."""
BOTH_WAYS = 6
"""The errors of one answer from which the two ways of a pair are refused. Rounding makes at most two."""
SHORTCUT = 2
"""The errors of one answer by which a shortcut must undercut its known path. One covers the answer itself, and the
second the additions along the path."""
