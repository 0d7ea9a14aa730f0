"""Measuring the learners: estimates, benchmarks, generated graphs and experiments."""
