"""A factorial experiment: its runs, its regressions, and their indices beside those of limit equilibrium."""

from functools import cached_property

from mse_rel.analysis.experiments import CURVED, RESPONSE_KINDS, Experiment
from mse_rel.analysis.regression import Regression
from mse_rel.analysis.rows import Index
from mse_rel.figures.experiments import RESPONSE_NAMES, displacement_indices, model_checks
from mse_rel.formula.units import KINDS, System, significant
from mse_rel.project import RunsTable
from mse_rel.reliability.factorial import FactorialModel
from mse_rel.reliability.runs import LETTERS
from mse_rel.report import display
from mse_rel.report.blocks import Block, Figure, Group, Heading, Math, Note, Paragraph, Rich, Strong, Table
from mse_rel.report.chapters.base import Chapter

_SYMBOLS = {"factor_of_safety": r"\mathrm{FS}", "displacement": "y"}
_DIRECT = {"global": "Limit equilibrium, circle", "wedge": "Limit equilibrium, plane"}


def equation(response: str, model: FactorialModel, system: System) -> Math:
    size = KINDS[RESPONSE_KINDS[response]].unit(system).size
    terms = [
        f"{'-' if value < 0 else '+'} {significant(abs(value) / size)}\\," + " ".join(f"x_{{{x}}}" for x in term)
        for term, value in sorted(model.coefficients.items(), key=lambda item: len(item[0]))
    ]
    return Math(f"{_SYMBOLS[response]} = {significant(model.intercept / size)} {' '.join(terms)}")


class Experiments(Chapter):
    @cached_property
    def _experiment(self) -> Experiment:
        if self._section.experiment is None:
            raise ValueError(f"Section {self._section.name!r} has no experiments.")
        return self._section.experiment

    @property
    def _kinds(self) -> dict[str, str]:
        return {path: self._project.uncertain[path].kind for path in self._wall.section.experiments.factors}

    def runs(self) -> Block:
        return Group(self._origin(), self._factors(), self._runs())

    def models(self) -> Block:
        """For each response: the effects, the equation and the curvature; then the plots that check them."""
        found = self._experiment
        lacking = [
            Note("warning", Strong("There is no regression model. "), display.sentence(reason))
            for reason in dict.fromkeys(found.lacking.values())
        ]
        if not found.regressions:
            return Group(*lacking)
        caption = (
            "effects on normal probability paper, where those that matter stand off the line of the rest, and residuals"
        )
        return Group(
            *lacking,
            *(self._model(regression) for regression in found.regressions.values()),
            Figure(model_checks(found.regressions, self._project.units), self._caption(caption)),
        )

    def reliability(self) -> Block:
        regressions = [each for each in self._experiment.regressions.values() if each.limits]
        if not regressions:
            return Group()
        moving = [each for each in regressions if each.response == "displacement" and len(each.limits) > 1]
        return Group(
            Heading("Reliability", 2),
            self._side_by_side(regressions),
            self._design_points(regressions),
            *(Note("warning", display.sentence(text)) for text in self._experiment.warnings if "is curved" not in text),
            *(
                Figure(
                    displacement_indices(each, self._project.units),
                    self._caption("FORM on the displacement's regression"),
                )
                for each in moving
            ),
        )

    def _caption(self, what: str) -> str:
        return f"{self._section.name}: {what}."

    def _value(self, value: float | None, kind: str, digits: int = 4) -> str:
        return (
            display.NONE if value is None else significant(value / KINDS[kind].unit(self._project.units).size, digits)
        )

    def _origin(self) -> Block:
        runs = self._wall.section.experiments.runs
        if isinstance(runs, RunsTable):
            return Paragraph(
                f"The results are read from {runs.path.name}. They were made elsewhere, and are not checked here."
            )
        if runs is not None:
            return Paragraph("The results are those of this package's own finite-element model.")
        number = [section.name for section in self._project.sections].index(self._section.name) + 1
        return Note(
            "info",
            Strong("These runs are still to be made. "),
            f"The package's folder holds them as runs-to-make-{number}.csv. Copy it, enter the factor of safety, "
            "the outward displacement at the top of the face or both, and name the copy as the experiment's runs.",
        )

    def _factors(self) -> Block:
        fitted = next(iter(self._experiment.regressions.values()), None)
        rows: list[list[Rich]] = []
        for letter, (path, kind) in zip(LETTERS, self._kinds.items(), strict=False):
            values, factor = [run.factors[path] for run in self._experiment.runs], self._project.uncertain[path]
            low, high = fitted.model.levels[path] if fitted else (min(values), max(values))
            middle, half = self._value((low + high) / 2, kind, 5), self._value((high - low) / 2, kind)
            numbers = (self._value(number, kind) for number in (factor.mean, factor.sd, low, high))
            coded = Math(f"x_{{{letter}}} = ({letter} - {middle})/{half}")
            rows.append([letter, path, self._display.unit(kind), factor.distribution, *numbers, coded])
        headers = ["Factor", "Input", "Unit", "Distribution", "Mean", "SD", "Low", "High", "Coded"]
        return Table(headers, rows, self._caption("the factors and their levels"))

    def _runs(self) -> Block:
        runs, kinds = self._experiment.runs, self._kinds
        ended = any(run.outcome and run.factor_of_safety is None for run in runs)
        rows = [
            [
                run.label,
                *(self._value(run.factors[path], kind) for path, kind in kinds.items()),
                display.fixed(run.factor_of_safety, 3),
                self._value(run.displacement, "size"),
                *([run.outcome or ""] if ended else []),
            ]
            for run in runs
        ]
        return Table(
            ["Run", *LETTERS[: len(kinds)], *RESPONSE_NAMES.values(), *["Outcome"] * ended],
            rows,
            self._caption("the runs"),
            units=["", *map(self._display.unit, [*kinds.values(), *RESPONSE_KINDS.values()]), *[""] * ended],
            note="A run's label names the factors that are at their high level.",
        )

    def _model(self, regression: Regression) -> Block:
        model, kind, name = regression.model, RESPONSE_KINDS[regression.response], RESPONSE_NAMES[regression.response]
        unit = self._display.unit(kind)
        rows = [
            [each.term, self._value(each.effect, kind), display.fixed(each.contribution), "kept" if each.kept else ""]
            for each in model.effects
        ]
        return Group(
            Heading(name, 2),
            Table(
                ["Term", "Effect", "Contribution", "In the model"],
                rows,
                self._caption(f"effects on the {name.lower()}"),
                units=["", unit, "%", ""],
                highlight=[place for place, each in enumerate(model.effects) if each.kept],
                note=model.rule,
            ),
            Paragraph(equation(regression.response, model, self._project.units), f", in {unit}." if unit else "."),
            Paragraph(f"The model explains {100 * model.r_squared:.1f}% of the variation between the factorial runs."),
            self._curvature(model, kind),
        )

    def _curvature(self, model: FactorialModel, kind: str) -> Block:
        if (curve := model.curvature) is None:
            return Paragraph(
                "There is no centre run, so nothing shows whether the response is straight between the levels."
            )
        fitted, observed = (self._display.measure(value, kind, 3) for value in (model.intercept, curve.centre_mean))
        text = f"At the centre the model gives {fitted}, and the centre run {observed}. "
        if curve.p_value is not None:
            text += (
                f"Against the scatter of the repeated runs, F = {curve.f_statistic:.3g} and p = {curve.p_value:.2g}. "
            )
        if abs(curve.difference) > CURVED * abs(curve.centre_mean):
            return Note(
                "warning", Strong("The response is curved. "), text, "The indices below rest on a straight model."
            )
        return Paragraph(text, f"They agree within {CURVED:.0%}.")

    def _criterion(self, row: Index) -> str:
        if row.limit_state == "displacement":
            return f"Displacement over {self._display.measure(row.limit or 0.0, 'size')}"
        return f"Factor of safety under {row.limit or 1.0:.2f}"

    def _side_by_side(self, regressions: list[Regression]) -> Block:
        direct = [
            row
            for name in _DIRECT
            if name in self._section.reliability and regressions[0].response == "factor_of_safety"
            for row in self._section.reliability[name].rows
            if not row.understanding
        ]
        fitted = [row for each in regressions for row in each.rows]
        lines: dict[tuple[str, str], dict[str, Index]] = {}
        for row in sorted([*fitted, *direct], key=lambda r: (r.limit_state == "displacement", r.limit or 0.0)):
            model = "Regression" if row.model == "regression" else _DIRECT[row.limit_state]
            lines.setdefault((self._criterion(row), model), {})[row.method] = row
        methods = [method for method in display.METHODS if any(method in line for line in lines.values())]

        def cells(row: Index | None) -> list[Rich]:
            if row is None:
                return [display.NONE] * 2
            return [
                Strong(f"{display.index(row)}*") if row.met is False else display.index(row),
                display.chance(row),
            ]

        rows: list[list[Rich]] = [
            [
                *names,
                *(cell for method in methods for cell in cells(line.get(method))),
                display.fixed(next(iter(line.values())).target),
            ]
            for names, line in lines.items()
        ]
        settings = self._project.reliability
        unsolved = dict.fromkeys(r.note for r in fitted if r.note and r.beta is None and r.beta_bound is None)
        return Table(
            ["Failure", "Model", *[Math(r"\beta"), Math("P_{f}")] * len(methods), "Target"],
            rows,
            self._caption("reliability of the regressions" + (", beside that of limit equilibrium" if direct else "")),
            units=["", "", *(display.METHODS[method] for method in methods for _ in range(2)), ""],
            note=[
                "A negative index means that failure is more likely than not. ",
                "An asterisk marks one under its target. ",
                "A regression carries no model bias, and none of these indices decides the verdict. ",
                f"Sampling takes {settings.samples:,} samples, with seed {settings.seed}. "
                if "monte-carlo" in methods
                else "",
                " ".join(unsolved),
            ],
        )

    def _design_points(self, regressions: list[Regression]) -> Block:
        kinds, rows = self._kinds, []
        for each in regressions:
            for place in sorted(range(len(each.limits)), key=each.limits.__getitem__):
                point, outside = each.form[place].design_point, each.extrapolated(place)
                texts = {path: self._value(point[path] if point else None, kind) for path, kind in kinds.items()}
                values: list[Rich] = [Strong(text) if path in outside else text for path, text in texts.items()]
                where = "not found" if not point else Strong("extrapolated") if outside else "within the runs"
                rows.append([self._criterion(each.rows[place]), *values, where])
        return Table(
            ["Failure", *LETTERS[: len(kinds)], "The model there is"],
            rows,
            self._caption("the design points, which are the likeliest ways to fail"),
            units=["", *map(self._display.unit, kinds.values()), ""],
            note="A value in bold lies outside the levels of the runs, where nothing supports the regression.",
        )
