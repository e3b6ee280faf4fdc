"""Runs the installed interpreter's test.test_curses, and writes what did not pass to a file."""

import json
import sys
import unittest

from test import support

support.use_resources = ["curses"]
suite = unittest.defaultTestLoader.loadTestsFromName("test.test_curses")
suite.run(result := unittest.TestResult())
with open("/proc/self/maps" if sys.platform == "linux" else __file__, "rb") as maps:
    libraries = [line.decode() for line in maps if b"/lib" + b"ncurses" in line or b"/lib" + b"tinfo" in line]
with open(sys.argv[1], "w") as file:
    problems = {test.id().split(".")[-1]: why for test, why in result.errors + result.failures + result.skipped}
    json.dump({"run": result.testsRun, "problems": problems, "libraries": libraries}, file)
