"""How much of a graph each interface gives away: outsiders are played against it, in memory."""
