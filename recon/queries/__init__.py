"""The kinds of query, the interfaces that offer them, and the wrappers that they pass through."""
