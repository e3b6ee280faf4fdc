"""Importing this installs `compat`: for a process that can only be told what to import."""

from . import install

install()
