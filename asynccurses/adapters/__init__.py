"""Displays for other frameworks, written on the public API alone."""
