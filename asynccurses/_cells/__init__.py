"""Cells, attributes, colours, drawing and reads. No I/O and no clock."""
