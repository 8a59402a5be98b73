"""Alter each constant and operator of the physics in turn, and list the changes that `pgnb validate` does not notice.

Run it from the project's folder, as `python -m tools.mutate [FILE ...]`. It needs `fork`, and changes no file. A
number grows by a tenth, or a whole one by 1; + and − change places, as do × and ÷. Checks of input, messages,
comparisons, indices and default arguments are left alone. Lines that no check runs are listed once.
"""

import ast
import gc
import importlib
import os
import signal
import sys
import warnings
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType

PHYSICS = (
    "gases liquids elasticity balance calibration capacitance fall_rate roundness geometry heydemann_welch rgd fpg "
    "gum/_budget gum/_inputs"
).split()
SWAPS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}
_get_code = SourceFileLoader.get_code


def sites(node):
    if isinstance(node, ast.Raise | ast.Compare | ast.JoinedStr | ast.arguments):
        return
    if isinstance(node, ast.Call) and ast.unparse(node.func).startswith("check."):
        return
    if isinstance(node, ast.BinOp) and type(node.op) in SWAPS:
        yield node
    if isinstance(node, ast.Constant) and type(node.value) in (int, float) and node.value:
        yield node
    for child in [node.value] if isinstance(node, ast.Subscript) else ast.iter_child_nodes(node):
        yield from sites(child)


def fresh(path=None, tree=None):
    """The validation, imported anew, with `tree` in place of the file at `path`."""
    for name in [name for name in sys.modules if name.split(".")[0] == "pgnb"]:
        del sys.modules[name]
    SourceFileLoader.get_code = lambda self, name: (
        compile(tree, self.path, "exec") if self.path == str(path) else _get_code(self, name)
    )
    return importlib.import_module("pgnb.published._validation")


def lines_run(source):
    validation, seen = fresh(), set()

    def trace(frame, *_):
        seen.add((frame.f_code.co_filename, frame.f_lineno))
        return trace if "pgnb" in frame.f_code.co_filename else None

    sys.settrace(trace)
    validation.checks(source)
    sys.settrace(None)
    return seen


def codes(code):
    yield (code.co_qualname, code.co_firstlineno), code
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from codes(inner)


def noticed(path, tree, node, sources, functions):
    """Changing the `functions` in place is quick; with None, for a constant of the module, pgnb is imported anew."""
    if child := os.fork():
        return os.waitpid(child, 0)[1] != 0
    signal.alarm(20)
    try:
        if isinstance(node, ast.BinOp):
            node.op = SWAPS[type(node.op)]()
        else:
            node.value += 1 if isinstance(node.value, int) else node.value / 10
        validation = fresh(path, tree) if functions is None else sys.modules["pgnb.published._validation"]
        changed = dict(codes(compile(tree, str(path), "exec")))
        for function in functions or []:
            function.__code__ = changed[function.__code__.co_qualname, function.__code__.co_firstlineno]
        os._exit(any(check.status == "unexplained" for source in sources for check in validation.checks(source)))
    finally:
        os._exit(1)


def main():
    warnings.simplefilter("ignore")
    if any(check.status == "unexplained" for check in fresh().validate()):
        sys.exit("The validation fails with nothing altered.")
    by_source = {source: lines_run(source) for source in fresh().SOURCES}
    fresh()  # with empty caches
    every = [item for item in gc.get_objects() if isinstance(item, FunctionType)]
    gc.disable()
    total = caught = 0
    for name in sys.argv[1:] or [Path("pgnb", name) for name in PHYSICS]:
        for path in sorted(Path(name).resolve().glob("*.py")) or [Path(name).resolve().with_suffix(".py")]:
            tree, idle = ast.parse(path.read_text(encoding="utf-8")), set()
            inside = {site for node in ast.walk(tree) if isinstance(node, ast.FunctionDef) for site in sites(node)}
            own = [item for item in every if item.__code__.co_filename == str(path)]
            run = {source: {line for file, line in seen if file == str(path)} for source, seen in by_source.items()}
            for node in list(sites(tree)):
                sources = [key for key, lines in run.items() if (node.lineno in lines if node in inside else lines)]
                total += 1
                if not sources:
                    idle.add(node.lineno)
                elif noticed(path, tree, node, sources, own if node in inside else None):
                    caught += 1
                else:
                    print(f"{os.path.relpath(path)}:{node.lineno}: {ast.unparse(node)[:70]}", flush=True)
            if idle:
                print(f"{os.path.relpath(path)}: no check runs lines {sorted(idle)}", flush=True)
    print(f"{caught} of {total} changes are noticed.")


if __name__ == "__main__":
    main()
