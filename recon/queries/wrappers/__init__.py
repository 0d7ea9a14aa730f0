"""One wrapper for each concern between a learner and its oracle."""
