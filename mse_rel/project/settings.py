"""The blocks that hold for the whole project."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal

from mse_rel.project import limits
from mse_rel.project.bias import BiasFile, BiasInput, BiasTable
from mse_rel.project.blocks import Block, Either, ListOf, Named, Problem, form_of, key
from mse_rel.project.factors import Factors
from mse_rel.project.layers import LENGTH
from mse_rel.project.names import LIMIT_STATES, Code, Method, Understanding
from mse_rel.project.numbers import Number, Physical, Whole
from mse_rel.project.words import File, NameIn, UncertainPath


class Details(Block):
    """What the cover and the title block show. Text is kept as typed."""

    title: str | None = key("Title of the project.", None)
    number: str | None = key("Project number.", None)
    owner: str | None = key("Owner.", None)
    location: str | None = key("Location.", None)
    designer: str | None = key("Designer.", None)
    checker: str | None = key("Checker.", None)
    revision: str | None = key("Revision.", None)
    date: str | None = key("Date of the package.", None)
    logo: Path | None = key("The firm's logo.", None, File((".png", ".jpg", ".jpeg", ".svg")))
    paper: Literal["letter", "A4"] = key("Paper size.", "letter")
    draft: bool = key("Whether every sheet is marked as a draft.", False)
    worked_sections: Literal["all", "governing"] = key("Which sections are worked in full.", "all")


class Design(Block):
    """The design code and the departures from it."""

    code: Code = key("Design code.")
    compare: tuple[Code, ...] = key("Other codes to check beside it.", ())
    life: float = key("Design life.", 75.0, Physical("time", 0.1, 500))
    factors: dict[str, float] = key("Overrides of the code's factors.", {}, Factors())
    code_factors: dict[str, dict[str, float]] = {}  # noqa: RUF012
    stress_at: Literal["layer", "band"] | None = key(
        "Where a layer's stress is taken; if absent, `band` under `fhwa-gec11` and otherwise `layer`.", None
    )

    def implied(self) -> dict[str, Any]:
        written: dict[str, Any] = self.factors
        by_code = {code: group for code, group in written.items() if isinstance(group, dict)}
        shared = {name: value for name, value in written.items() if name not in by_code}
        return {"factors": shared, "code_factors": by_code}


class Correlation(Block):
    """The correlation of two uncertain inputs."""

    between: tuple[str, str] = key("The two inputs.", form=ListOf(UncertainPath(), 2, 2))
    rho: float = key("Coefficient of correlation; at 1 or -1 the two move as one.", form=Number("ratio", -1, 1))


class Reliability(Block):
    """How the reliability indices are found."""

    methods: tuple[Method, ...] = key("Methods to run.", ("closed-form",), ListOf(form_of(Method)))
    understanding: Understanding = key("Level of understanding that the summary shows.", "typical")
    bias: dict[str, BiasInput | BiasTable] = key(
        "Bias statistics, under `load` or a limit state. A table has the columns `measured` and `predicted`.",
        {},
        Named(Either(BiasFile(), BiasInput), ("load", *LIMIT_STATES)),
    )
    targets: dict[str, float] = key(
        "Target reliability indices, by limit state.", {}, Named(Number("ratio", 0, 8), LIMIT_STATES)
    )
    correlations: tuple[Correlation, ...] = key("Correlations between inputs.", ())
    include_bias: bool = key("Whether `form` and `monte-carlo` take the biases as two more variables.", True)
    samples: int = key("Number of Monte Carlo samples.", 100_000, Whole(1, limits.SAMPLES))
    seed: int = key("Seed of the samples.", 1, Whole(0, 2**63 - 1))

    def problems(self) -> Iterator[Problem]:
        seen = set()
        for i, correlation in enumerate(self.correlations):
            if (pair := frozenset(correlation.between)) in seen:
                yield f"correlations.{i}", "this pair of inputs is correlated twice", "Keep one entry"
            seen.add(pair)


class Sizing(Block):
    """What `mse-rel size` may choose."""

    meet: Literal["code", "beta", "both"] = key("What a layout must meet.", "code")
    products: tuple[str, ...] | None = key(
        "Products to choose from; all if absent.", None, ListOf(NameIn("products"), 1)
    )
    product_changes: int | None = key("Most changes of product in a section.", None, Whole(0, limits.LAYERS))
    respace: bool = key("Whether layers may move, in whole courses of blocks.", False)
    maximum_length: float | None = key("Longest layer allowed.", None, Number("length", LENGTH.low, LENGTH.high))
    minimum_strips: int = key("Fewest steel strips on a panel.", 2, Whole(1, 100))
    chapter: bool = key("Whether the package shows what each level of understanding would need.", False)
