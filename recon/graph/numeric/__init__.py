"""Arrays, edges and shortest paths among numbered vertices, and the compiler of inner loops."""
