"""Two screens in, fewest bytes out. No I/O and no clock."""
