"""Terminal descriptions: finding, reading and expanding them. No process-wide current entry."""
