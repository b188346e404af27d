"""What the benchmarks share: timing Python and R, and printing tables."""

import shutil
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence


def best_time(work: Callable[[], object], repeats: int = 3) -> float:
    """The seconds of the fastest of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def has_r_package(package: str) -> bool:
    """Whether a peer is installed. If it is not, this says so."""
    command = ["Rscript", "-e", f"library({package})"]
    if shutil.which("Rscript") and not subprocess.run(command, capture_output=True).returncode:
        return True
    print(f"The R package {package} is not installed: its figures are skipped.\n")
    return False


def best_r_time(package: str, setup: str, work: str, repeats: int = 3) -> float | None:
    """As `best_time`, for the R expression `work`; None where the package is not installed."""
    if not has_r_package(package):
        return None
    timed = f"cat(min(replicate({repeats}, system.time({work})[['elapsed']])))"
    command = ["Rscript", "-e", f"library({package}); set.seed(1); {setup}; {timed}"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return float(done.stdout.split()[-1])


def duration(seconds: float | None) -> str:
    """Three digits, in the unit that suits."""
    if seconds is None:
        return "skipped"
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{seconds * scale:.3g} {unit}"


def ratio(larger: float | None, smaller: float | None) -> str:
    if larger is None or smaller is None:
        return "skipped"
    value = larger / smaller
    return f"{value:,.0f}×" if value >= 100 else f"{value:.1f}×"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A Markdown table under its heading."""
    print(f"### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)
