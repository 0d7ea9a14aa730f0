"""Edge lists in rows and columns, where recon must find out which is which."""
