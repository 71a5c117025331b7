"""Other distributions also install packages named `smt` and `symbolic`."""

from importlib.util import find_spec
from pathlib import Path

OWN_FILES = {"symbolic": "kernel/theory.py", "smt": "solver.py"}


def foreign_package() -> str | None:
    """A message if importing one of our packages would give someone else's."""
    home = Path(__file__).resolve().parent.parent
    for package, own_file in OWN_FILES.items():
        spec = find_spec(package)
        origin = Path(spec.origin).resolve() if spec and spec.origin else None
        # Two distributions installed into one folder overwrite each other's __init__.py.
        is_ours = (
            origin is not None
            and origin.parent == home / package
            and (origin.parent / own_file).is_file()
            and b"Part of the proof companion" in origin.read_bytes()
        )
        if not is_ours:
            return (
                f"a foreign package named {package!r} is in the way ({origin or 'no source file'}); "
                "install this tool in a virtual environment of its own"
            )
    return None
