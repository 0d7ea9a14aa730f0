"""The algorithms. Each is a `Learner`, which is given a `Task` and asks nothing but its counted oracle."""
