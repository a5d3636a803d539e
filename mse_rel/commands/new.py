"""`mse-rel new`, `notebooks` and `schema`: what a user starts from."""

import json
import shutil
from pathlib import Path
from typing import Annotated

import typer

from mse_rel import shipped
from mse_rel.project import json_schema, load
from mse_rel.project.errors import refusal, suggest

_GUIDE = """\
# A project for mse-rel, started from the example {example}. Put your own wall in its place, then run:
#   mse-rel check FILE      the code checks, in a table
#   mse-rel report FILE     the calculation package
# A bare number is in the system that `units` names; any number may carry its own unit, as in 20 ft or 305 mm.
# An uncertain number is written {{mean: 34, cov: 0.06}}. `mse-rel schema` lets an editor complete the keys.
#
"""
_HINTS = {
    "units:": "# SI is m, kN/m, kPa and kN/m3; US is ft, lb/ft, psf and pcf. Angles are in degrees.",
    "project:": "# The cover also takes number, owner, location, designer, checker, revision, date and logo.",
    "design:": "# code: aashto-2020, aashto-2014, fhwa-gec11, chbdc-2014, asd or fhwa-gec7.",
    "reliability:": "# methods: closed-form, taylor, form, monte-carlo. understanding: none, high, typical or low.",
    "soils:": "# Each soil has a name of your own, a unit_weight, a friction_angle and, if any, a cohesion.",
    "products:": "# type: geogrid, geotextile, geostrip, steel-strip, bar-mat or nail.",
    "sections:": "# Depths run down from the top of the wall. A check that lacks an input is reported as not checked.",
}


def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The project file to write.")],
    like: Annotated[str, typer.Option(help=f"One of: {', '.join(shipped.examples())}.")] = "sr18",
) -> None:
    """Write a commented starting file, with the tables that it needs."""
    examples = shipped.examples()
    if like not in examples:
        raise refusal("--like", None, f"there is no example named '{like}'", suggest(like, examples))
    if file.exists():
        raise refusal(file, None, "this file exists, and is left as it is", "Choose another name")
    example = load(examples[like])
    text = example.text
    file.parent.mkdir(parents=True, exist_ok=True)
    for table in example.tables:
        copy = file.with_name(table.name)
        for number in range(2, 1000):
            if not copy.exists() or copy.read_bytes() == table.read_bytes():
                break
            copy = copy.with_stem(f"{table.stem}-{number}")
        shutil.copyfile(table, copy)
        text = text.replace(table.name, copy.name)
    hinted = (f"{_HINTS[key]}\n{line}" if (key := line.split(" ")[0]) in _HINTS else line for line in text.splitlines())
    file.write_text(_GUIDE.format(example=like) + "\n".join(hinted) + "\n", encoding="utf-8")
    print(f"Wrote {file}")


def notebooks(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put the copies.")]) -> None:
    """Copy the stock notebooks out for editing. A file that is already there is kept."""
    from mse_rel.report.notebooks import is_edited, stamped_copy

    folder.mkdir(parents=True, exist_ok=True)
    for stock in shipped.notebooks().values():
        copy = folder / stock.name
        if not copy.exists():
            copy.write_text(stamped_copy(stock), encoding="utf-8")
        elif is_edited(copy, stock):
            print(f"Kept your {copy}")
    print(
        f"The notebooks are in {folder}. An edited copy beside a project, or in notebooks/ beside it, replaces the "
        "stock one."
    )


def schema() -> None:
    """Print the JSON Schema of the project file."""
    print(json.dumps(json_schema(), indent=1))
