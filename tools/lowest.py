"""Installs multilat into a Python, with the lowest version of each dependency that users may have.

python tools/lowest.py PYTHON
"""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"]
ours = [x for name in extras.keys() - {"test", "benchmark", "lint", "docs"} for x in extras[name]]
matches = (re.match(r"([\w.-]+)>=([\d.]+)", x) for x in {*project["dependencies"], *ours})
pins = {match[1]: f"{match[1]}=={match[2]}" for match in matches if match}
tools = [x for x in extras["test"] if not x.startswith("multilat")]

# OR-Tools asks for NumPy 2, which the oldest SciPy and PyArrow refuse. It runs on NumPy 1 too.
ortools, its_needs = (
    pins.pop("ortools") + ".*",
    ["absl-py", "immutabledict", "protobuf<6.34", "typing-extensions"],
)
install = [sys.argv[1], "-m", "pip", "install", "--quiet"]
subprocess.run([*install, ROOT, *pins.values(), *tools, *its_needs], check=True)
subprocess.run([*install, "--no-deps", ortools], check=True)
