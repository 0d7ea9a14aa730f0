"""What the sieve shares with the learner of plain distances. docs/algorithms.md defines the words.

A learner's own `Prober` asks its queries. `rows.py` fills an `Embedding` with rows, which bound the distance of every
pair from below. `Knowledge` adds a ceiling for each vertex, and so tells which pairs are still open. `open_pairs.py`
lists those, and `closing/` settles them.

A number that was chosen by trial stands at the top of the module that uses it. None of those bears on exactness.
"""
