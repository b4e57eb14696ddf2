"""The functions that a research chapter defines for its own use."""

import ast
import json
from pathlib import Path
from types import SimpleNamespace

RESEARCH = Path(__file__).parents[2] / "nbs" / "research"


def code_cells(chapter):
    [path] = RESEARCH.glob(f"{chapter}_*.ipynb")
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell for cell in cells if cell["cell_type"] == "code"]


def is_definition(statement):
    """An import, a function, a type alias or a constant, which cost nothing to run."""
    if isinstance(statement, ast.Assign):
        name = ast.unparse(statement.targets[0])
        return name[0].isupper()
    return isinstance(statement, ast.Import | ast.ImportFrom | ast.FunctionDef)


def definitions_of(chapter):
    module = ast.parse("\n".join("".join(cell["source"]) for cell in code_cells(chapter)))
    module.body = list(filter(is_definition, module.body))
    names = {}
    exec(compile(module, f"<chapter {chapter}>", "exec"), names)
    return SimpleNamespace(**names)
