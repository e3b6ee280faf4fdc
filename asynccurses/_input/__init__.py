"""Bytes to events, events to curses keys, and line editing. No I/O and no clock."""
