"""Which files are kernels. The build reads this too, so it imports nothing of ours."""

import hashlib
import re
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
HEADER = PACKAGE / "_core" / "_kernels.pyx"


def kernel_files() -> list[Path]:
    """Return each ``*kernel.py``, after those that it imports."""
    # An editor's lock file has a name that could not be imported.
    files = sorted(x for x in PACKAGE.rglob("*kernel.py") if x.stem.isidentifier())
    order: TopologicalSorter[Path] = TopologicalSorter()
    for file in files:
        text = file.read_text(encoding="utf-8")
        names = re.findall(r"from nx_list_recolor\.(\S*kernel) import", text)
        order.add(file, *(PACKAGE / f"{x.replace('.', '/')}.py" for x in names))
    return list(order.static_order())


def fingerprint() -> str:
    """Return a hash of all that is compiled. Unlike a file's time, it cannot lie."""
    texts = (x.read_text(encoding="utf-8") for x in (HEADER, *kernel_files()))
    return hashlib.sha256("".join(texts).encode()).hexdigest()
