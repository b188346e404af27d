"""All the benchmarks, as Markdown: `make benchmarks`. Each also runs alone, as its own module."""

import subprocess
import sys

for name in (
    "core",
    "starting",
    "planning",
    "forecast",
    "serving",
    "batches",
    "printed",
    "mixed",
    "projects",
    "reading",
    "documents",
    "limits",
):
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
