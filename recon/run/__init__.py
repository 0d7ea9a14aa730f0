"""A run: the learner is chosen, the wrappers are stacked, and the result is checked. Also what it is likely to cost."""
