"""Graphs as values, with what is known of them: where they came from, what they guarantee and how they differ."""
