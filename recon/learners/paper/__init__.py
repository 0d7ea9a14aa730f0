"""The routines of Goodrich, Liu and Panageas, one a module."""
