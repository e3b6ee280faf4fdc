"""A tty or a stream: bytes, settings, size and signals. It knows nothing of cells or keys."""
