"""The example projects and stock notebooks: inside the package when installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def _folder(name: str) -> Path:
    installed = _PACKAGE / "_shipped" / name
    return installed if installed.is_dir() else _PACKAGE.parent / name


EXAMPLES = _folder("parameters")
NOTEBOOKS = _folder("notebooks")


def examples() -> dict[str, Path]:
    return {file.stem: file for file in sorted(EXAMPLES.glob("*.yaml"))}


def notebooks() -> dict[str, Path]:
    return {file.stem: file for file in sorted(NOTEBOOKS.glob("*.ipynb"))}
