"""Fail unless fair_matroid/ is exactly what the notebooks export. Changes no file."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WRITTEN_BY_HAND = ["__init__.py", "__main__.py", "research/__init__.py"]
INDEX = "_modidx.py"  # which nbdev writes at each export, and is not kept


def modules(root: Path) -> dict[Path, str]:
    paths = [path for path in (root / "fair_matroid").rglob("*.py") if path.name != INDEX]
    return {path.relative_to(root): path.read_text(encoding="utf-8") for path in paths}


with tempfile.TemporaryDirectory() as folder:
    fresh = Path(folder)
    shutil.copytree(ROOT / "nbs", fresh / "nbs")
    shutil.copy(ROOT / "pyproject.toml", fresh)
    (fresh / "fair_matroid" / "research").mkdir(parents=True)
    for name in WRITTEN_BY_HAND:
        shutil.copy(ROOT / "fair_matroid" / name, fresh / "fair_matroid" / name)
    subprocess.run([Path(sys.executable).with_name("nbdev-export")], cwd=fresh, check=True)
    stale = sorted({str(path) for path, _ in modules(ROOT).items() ^ modules(fresh).items()})

if stale:
    sys.exit(f"Out of step with the notebooks: {', '.join(stale)}. Run `make export`.")
print("The package matches the notebooks.")
