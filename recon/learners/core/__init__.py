"""What the sieve and the backbone share: rows, the floors that they give, and the closing of the pairs left open."""
