"""Prints, as constraints for pip, the lowest version of each dependency that users may have."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"]
ours = [x for name in extras.keys() - {"test", "benchmark", "lint", "docs"} for x in extras[name]]
for requirement in sorted({*project["dependencies"], *ours}):
    if match := re.match(r"([\w.-]+)>=([\d.]+)", requirement):
        print(f"{match[1]}=={match[2]}")
