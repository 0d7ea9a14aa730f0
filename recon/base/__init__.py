"""What every folder may use: errors, wording, progress, and the values that options take."""
