"""The seam between the package and an event loop, and the loops behind it."""
