"""Measuring the learners: benchmarks, generated graphs and experiments."""
