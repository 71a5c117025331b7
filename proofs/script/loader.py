"""From what the user names to lemmas, in an order in which each comes after those that it applies."""

import os
import sys
import traceback
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from difflib import get_close_matches
from pathlib import Path
from types import ModuleType

from proofs.cli import UsageError
from proofs.files import read_text
from symbolic.kernel.limits import Rejected
from symbolic.notation import NotationError

from .lemma import REGISTRY, Lemma
from .steps import Apply, Location, ScriptError

PACKAGE = Path(__file__).resolve().parent.parent


def is_path(target: str) -> bool:
    """`lower-bound/g1` is a name, unless there is such a folder."""
    return (
        target.endswith((".py", "/", os.sep))
        or target.startswith((".", "/", os.sep))
        or os.path.isdir(target)
    )


def select(lemmas: Sequence[Lemma], name: str) -> list[Lemma]:
    """By id, by the part of an id before '/', or by label."""
    chosen = [lemma for lemma in lemmas if name in ("all", *_names(lemma))]
    if not chosen:
        near = get_close_matches(name, [known for lemma in lemmas for known in _names(lemma)], n=1)
        hint = f"did you mean {near[0]!r}?" if near else "--list shows the names"
        raise UsageError(f"no lemma, label, script or folder is named {name!r}; {hint}")
    return chosen


def _names(lemma: Lemma) -> tuple[str, ...]:
    return lemma.id, lemma.id.partition("/")[0], *lemma.labels


def lemmas_of(module: ModuleType) -> list[Lemma]:
    return list(getattr(module, REGISTRY, []))


def load(targets: Sequence[Path]) -> list[Lemma]:
    """Run scripts, which are Python, and collect the lemmas that they make."""
    found = []
    with _isolated():
        for target in targets:
            modules = [_run(script) for script in (_scripts_in(target) if target.is_dir() else [target])]
            own = [lemma for module in modules for lemma in lemmas_of(module)]
            imported = [
                item for module in modules for item in vars(module).values() if isinstance(item, Lemma)
            ]
            if not own and not imported:
                raise UsageError(f"there are no lemmas in {target}")
            found += imported + own
    return found


def _scripts_in(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith((".", "_", "test_")) or path.name in ("conftest.py", "setup.py"):
            continue
        if path.is_dir() and not path.is_symlink() and not (path / "pyvenv.cfg").exists():
            yield from _scripts_in(path)
        elif path.suffix == ".py":
            yield path


@contextmanager
def _isolated() -> Iterator[None]:
    """Scripts may import their neighbours, but leave nothing behind and cannot write into our JSON."""
    path, modules, no_bytecode, folder = list(sys.path), set(sys.modules), sys.dont_write_bytecode, Path.cwd()
    sys.dont_write_bytecode = True
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        added = {Path(entry) for entry in sys.path if entry not in path}
        for name in set(sys.modules) - modules:
            file = getattr(sys.modules[name], "__file__", None)
            if file and Path(file).parent in added and not name.startswith("proofs."):
                del sys.modules[name]
        sys.path[:], sys.dont_write_bytecode = path, no_bytecode
        os.chdir(folder)


def _run(script: Path) -> ModuleType:
    source, file = read_text(script), script.resolve()
    is_ours = file.is_relative_to(PACKAGE)
    name = ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts) if is_ours else file.stem
    try:
        if is_ours:
            __import__(name)
        if getattr(sys.modules.get(name), "__file__", None) == str(file) or is_ours:
            return sys.modules[name]
        module = ModuleType(name)
        module.__file__ = str(file)
        # At the end of the path, a script named like a library does not hide that library.
        sys.path.append(str(file.parent))
        if name not in sys.stdlib_module_names:
            sys.modules.setdefault(name, module)
        exec(compile(source, str(file), "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise UsageError(_describe(error, file)) from None
    return module


def _describe(error: BaseException, script: Path) -> str:
    if isinstance(error, SyntaxError):
        return f"{Location(error.filename or str(script), error.lineno or 0)}: {error.msg}"
    frames = [
        Location(frame.filename, frame.lineno or 0) for frame in traceback.extract_tb(error.__traceback__)
    ]
    own = [frame for frame in frames if Path(frame.file).parent == script.parent]
    is_expected = isinstance(error, ScriptError | NotationError | Rejected)
    cause = (
        "the script ends the program" if isinstance(error, SystemExit) else f"{type(error).__name__}: {error}"
    )
    return f"{own[-1] if own else script}: {error if is_expected else cause}"


def with_dependencies(lemmas: Iterable[Lemma]) -> list[Lemma]:
    ordered: dict[str, Lemma] = {}

    def visit(lemma: Lemma, path: list[Lemma]) -> None:
        if lemma in path:
            circle = " -> ".join(item.id for item in [*path[path.index(lemma) :], lemma])
            raise UsageError(f"{lemma._location}: circular use of lemmas: {circle}")
        if ordered.get(lemma.id) is lemma:
            return
        for step in lemma._finish():
            if isinstance(step.argument, Apply):
                visit(step.argument.lemma, [*path, lemma])
        if ordered.setdefault(lemma.id, lemma) is not lemma:
            raise UsageError(
                f"{lemma._location}: {lemma.id!r} is also the id of {ordered[lemma.id]._location}"
            )

    try:
        for lemma in lemmas:
            visit(lemma, [])
    except ScriptError as error:
        raise UsageError(str(error)) from None
    return list(ordered.values())
