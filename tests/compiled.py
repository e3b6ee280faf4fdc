"""A copy of the checkout whose package comes from a compiled wheel: python -m tests.compiled [PYTEST ARGUMENTS]"""

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent


def unpack_wheel(folder):
    """Build a wheel with the tools of this environment, and unpack it. Fails unless it is compiled."""
    env = {**os.environ, "ASYNCCURSES_INTERPRETED": "0"}
    command = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    build = subprocess.run(command, cwd=ROOT, env=env, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    wheels = [wheel for wheel in Path(folder).glob("*.whl") if not wheel.name.endswith("-any.whl")]
    if not wheels:
        sys.exit(f"{build.stdout}\nNo compiled wheel was built.")
    with zipfile.ZipFile(wheels[0]) as wheel:
        wheel.extractall(folder, [name for name in wheel.namelist() if name.startswith("asynccurses/")])
    wheels[0].unlink()


def run_suite(arguments):
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns(".*", "__pycache__"))
        unpack_wheel(folder)
        # For the programs that the tests start, which would find the checkout.
        env = {**os.environ, "PYTHONPATH": folder, "EXPECTED_BUILD": "compiled"}
        return subprocess.run([sys.executable, "-m", "pytest", *arguments], cwd=folder, env=env).returncode


if __name__ == "__main__":
    sys.exit(run_suite(sys.argv[1:]))
