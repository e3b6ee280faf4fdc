"""Runs a script with the same random numbers every time, and a wall clock that stands still.

usage: seeded.py SCRIPT [ARGS]
"""

import random
import runpy
import sys
import time

random.seed(1)
time.time = lambda: 1e9
del sys.argv[0]
runpy.run_path(sys.argv[0], run_name="__main__")
