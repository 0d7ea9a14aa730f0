"""The two local servers: their jars, their processes and their folders."""
