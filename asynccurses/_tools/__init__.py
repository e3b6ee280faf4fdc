"""The commands of ``python -m asynccurses``."""
