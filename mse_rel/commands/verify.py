"""`mse-rel verify`."""

import sys
from pathlib import Path
from typing import Annotated

import typer


def verify(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="Where to write.")] = Path(
        "reports", "verification"
    ),
) -> None:
    """Rerun the published examples and tabulate them against the computed values. Exits 1 if they disagree."""
    from mse_rel.report import verification
    from mse_rel.report.chapters.case_study import tally
    from mse_rel.studies import STUDIES

    print(f"{'example':<20}{'agree':>7}{'explained':>11}{'unexplained':>13}")
    reruns = []
    for example in STUDIES:
        reruns.append(verification.rerun(example))
        print("{:<20}{:>7}{:>11}{:>13}".format(example, *tally(reruns[-1].comparisons)), flush=True)
    for warning in verification.write(reruns, output):
        print(warning, file=sys.stderr)
    print(f"Written to {output}")
    raise typer.Exit(1 if any(tally(each.comparisons)[2] for each in reruns) else 0)
