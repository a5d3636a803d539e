"""The reliability of one section: the methods side by side, what matters, and the checks by sampling."""

from collections.abc import Iterator

import numpy as np

from mse_rel.analysis.checks import Checked
from mse_rel.analysis.confirmation import confirm_closed_form, confirm_form
from mse_rel.analysis.indices import Reliability
from mse_rel.analysis.rows import Index
from mse_rel.figures.layers import column
from mse_rel.figures.reliability import importances, index_against_safety
from mse_rel.formula import Formula, Sheet
from mse_rel.formula.printing import work
from mse_rel.reliability.correlation import CorrelationError
from mse_rel.reliability.sampling import SamplingResult
from mse_rel.reliability.taylor_series import TaylorResult, coefficient_of_variation, lognormal_index
from mse_rel.report import display
from mse_rel.report.blocks import Block, Bullets, Figure, Group, Heading, Math, Paragraph, Rich, Strong, Table
from mse_rel.report.chapters.base import Chapter
from mse_rel.report.chapters.closed_form import rows_by_level
from mse_rel.report.verdict import lowest

_TAYLOR = [Formula("V_F", "Duncan (2000)", coefficient_of_variation), Formula("beta", "Duncan (2000)", lognormal_index)]


def _interval(result: SamplingResult) -> str:
    return " to ".join(map(display.probability, result.interval)) if result.interval else display.NONE


def _sampled_index(result: SamplingResult) -> str:
    if result.beta is None and result.beta_bound is not None:
        return f"{'<' if result.failures else '>'} {result.beta_bound:.2f}"
    return display.fixed(result.beta)


class SectionReliability(Chapter):
    def heading(self) -> Block:
        return Heading(f"Section {self._section.name}")

    def closed_form(self) -> Block:
        """What a factor of safety is worth by the closed form, and the check of that form by sampling."""
        states = {checked.state.title: (checked, found) for checked, found in self._each() if rows_by_level(found.rows)}
        lacking: dict[str, list[str]] = {}
        for checked, found in self._each():
            if found.statistics.lacking:
                lacking.setdefault(found.statistics.lacking.partition(";")[0], []).append(checked.state.title.lower())
        reasons = [f"{', '.join(titles).capitalize()}: {why}." for why, titles in lacking.items()]
        curves = {
            title: (column(checked.static.rows, "factor_of_safety"), rows_by_level(found.rows))
            for title, (checked, found) in states.items()
            if checked.static and any(row.factor_of_safety for row in checked.static.rows)
        }
        return Group(
            Paragraph(
                "Bias statistics belong to a model and a material, so there is no closed-form index for these, "
                "unless the project gives its own under reliability.bias:"
            )
            if reasons
            else None,
            Bullets(reasons),
            Figure(
                index_against_safety(curves),
                f"{self._section.name}: the index and the operational factor of safety "
                "(OFS) of each layer against its nominal factor of safety.",
            )
            if curves
            else None,
            self._sampled_closed_form({title: (safety, states[title][1]) for title, (safety, _) in curves.items()}),
        )

    def methods(self) -> Block:
        """Each limit state by the methods that use the uncertain inputs."""
        return Group(
            *(self._limit_state(*each) for each in self._each() if any(not r.understanding for r in each[1].rows))
        )

    def what_matters(self) -> Block:
        shares = {}
        for checked, found in self._each():
            place = self._weakest(found, "form")
            by_input = found.form[place].importances if place is not None else None
            if by_input is None and (place := self._weakest(found, "taylor")) is not None:
                by_input = {" and ".join(row.names): row.share or 0.0 for row in found.taylor[place].rows}
            if by_input:
                ranked = sorted(by_input.items(), key=lambda each: -each[1])[:4]
                shares[checked.state.title] = {name: share for name, share in ranked if share >= 0.01}
        if not shares:
            return Group()
        return Figure(
            importances(shares), f"{self._section.name}: the inputs that matter most at the layer of lowest index."
        )

    def any_layer(self) -> Block:
        rows: list[list[Rich]] = [
            [
                checked.state.title,
                display.probability(max(each.pf or 0.0 for each in found.sampling)),
                f"{found.any_layer.failures:,}",
                display.probability(found.any_layer.pf),
                _interval(found.any_layer),
                _sampled_index(found.any_layer),
            ]
            for checked, found in self._each()
            if found.any_layer
            and len(found.sampling) > 1
            and (found.any_layer.converged or found.any_layer.beta_bound is not None)
        ]
        if not rows:
            return Group()
        return Group(
            Heading("Failure of any layer", 2),
            Table(
                [
                    "Limit state",
                    [Math("P_{f}"), ", worst layer"],
                    "Samples with a failure",
                    [Math("P_{f}"), ", any layer"],
                    "95% interval",
                    "β",
                ],
                rows,
                f"{self._section.name}: the probability that at least one layer fails, from the same samples.",
            ),
            Paragraph(
                "This is the chance that some layer is overloaded. It is not the chance that the wall collapses: the "
                "wall is redundant, and a layer that yields sheds load to its neighbours, which this calculation "
                "does not follow. Nor is it an upper bound. Each sample gives all layers the same soil and the same "
                "bias; where these vary from layer to layer, some layer fails more often. The targets apply to "
                "single layers, not to this figure."
            ),
        )

    def _each(self) -> Iterator[tuple[Checked, Reliability]]:
        return ((self._section.checked[name], found) for name, found in self._section.reliability.items())

    def _rows(self, found: Reliability, method: str) -> list[Index]:
        level = self._project.reliability.understanding
        return [row for row in found.rows if row.method == method and row.understanding in (None, level)]

    def _weakest(self, found: Reliability, method: str) -> int | None:
        rows = self._rows(found, method)
        return rows.index(lowest(rows)) if rows and lowest(rows).beta is not None else None

    def _sampled_closed_form(self, states: dict[str, tuple[np.ndarray, Reliability]]) -> Block | None:
        settings, rows = self._project.reliability, []
        notes: dict[str, None] = {}
        for title, (safety, found) in states.items():
            try:
                least = float(safety[safety > 0].min()) / (found.limit or 1.0)
                check = confirm_closed_form(found, least, settings.understanding, settings.seed)
            except (CorrelationError, ValueError) as error:
                notes[f"{title} cannot be sampled: {error}. "] = None
                continue
            sampled = check.sampled
            rows.append(
                [
                    title,
                    *map(display.fixed, (check.factor_of_safety, check.rho_nominal, check.beta)),
                    _sampled_index(sampled),
                    f"{sampled.failures:,} of {sampled.samples:,}",
                    _interval(sampled),
                ]
            )
            if check.impossible:
                notes[
                    f"{title}: no joint distribution has ρn = −1 together with these dependencies, so its closed-form "
                    "index is a lower bound. The check takes ρn = 0 on both sides. "
                ] = None
        if not rows:
            return Group(*map(Paragraph, notes))
        return Table(
            [
                "Limit state",
                Math("F_{n}"),
                Math(r"\rho_{n}"),
                "β, closed form",
                "β, sampled",
                "Failures",
                [Math("P_{f}"), ", 95% interval"],
            ],
            rows,
            f"{self._section.name}: the closed form checked by sampling its four lognormals, with seed "
            f"{settings.seed}.",
            note=[
                "At the lowest factor of safety or, where failures would be too rare to count, at the one that gives "
                "β = 3. ",
                *notes,
            ],
        )

    def _limit_state(self, checked: Checked, found: Reliability) -> Block:
        by_method = {method: rows for method in display.METHODS if (rows := self._rows(found, method))}
        notes = list(
            dict.fromkeys(
                row.note for rows in by_method.values() for row in rows if row.note and row.beta_bound is None
            )
        )
        title = checked.state.title
        if all(row.beta is None and row.beta_bound is None for rows in by_method.values() for row in rows):
            return Paragraph(Strong(f"{title}: no index. "), " ".join(map(display.sentence, notes)))
        assert checked.static
        table: list[list[Rich]] = []
        for place, check in enumerate(checked.static.rows):
            cells: list[Rich] = [str(check.layer or display.NONE), display.fixed(check.factor_of_safety)]
            for method, rows in by_method.items():
                row = rows[place]
                text = display.index(row) + (f" ({notes.index(row.note) + 1})" if row.note in notes else "")
                cells += [Strong(f"{text}*") if row.met is False else text, display.chance(row)]
                if method == "monte-carlo":
                    cells.append(_interval(found.sampling[place]) if row.pf is not None else display.NONE)
            table.append(cells)
        headers: list[Rich] = ["Layer", Math("F_{n}")]
        units = ["", ""]
        for method in by_method:
            names: list[Rich] = [Math(r"\beta"), Math("P_{f}"), *(["95% interval"] if method == "monte-carlo" else [])]
            headers += names
            units += [display.METHODS[method]] * len(names)
        remarks = [f"({number}) {display.sentence(note)} " for number, note in enumerate(notes, 1)]
        if found.target:
            remarks.append(f"An asterisk marks an index under the target of {found.target.value:.2f}. ")
        if found.limit:
            remarks.append(
                f"Failure is a factor of safety under {found.limit:.2f}; the surface is searched for again at the "
                "design point. "
            )
        if found.statistics.lacking and self._project.reliability.include_bias:
            remarks.append("Without bias statistics, these indices leave out the error of the models. ")
        if found.sampling:
            undefined = max(each.undefined for each in found.sampling)
            remarks.append(
                f"{found.sampling[0].samples:,} samples, seed {found.sampling[0].seed}: {found.held:,} were held "
                f"in the physical range, and {undefined:,} had no solution and count as failures."
            )
        taylor, form = self._weakest(found, "taylor"), self._weakest(found, "form")
        return Group(
            Heading(title, 2),
            Table(
                headers, table, f"{self._section.name}, {title.lower()}: the methods side by side.", units, note=remarks
            ),
            None if taylor is None else self._taylor(found.taylor[taylor], self._where(checked, taylor)),
            None if form is None else self._form(found, form, self._where(checked, form)),
        )

    def _where(self, checked: Checked, place: int) -> str:
        assert checked.static
        layer = checked.static.rows[place].layer
        return checked.state.title + (f", layer {layer}" if layer else "")

    def _value(self, name: str, value: float) -> str:
        known = self._project.uncertain.get(name)
        return self._display.measure(value, known.kind if known else "ratio")

    def _taylor(self, result: TaylorResult, where: str) -> Block:
        rows = [
            [
                ", ".join(row.names),
                *(", ".join(self._value(*each) for each in side.items()) for side in (row.plus, row.minus)),
                *(display.fixed(value, 3) for value in (row.f_plus, row.f_minus, row.delta)),
                display.fixed(100 * (row.share or 0), 1),
            ]
            for row in result.rows
            if abs(row.delta) > 1e-9
        ]
        sheet = Sheet(F_n=result.factor_of_safety, sigma_F=result.sigma)
        for step in _TAYLOR:
            sheet.apply(step)
        return Group(
            Table(
                ["Input", "At +σ", "At −σ", Math("F^{+}"), Math("F^{-}"), Math(r"\Delta F"), "Share of variance"],
                rows,
                f"{where}: Taylor series.",
                units=[""] * 6 + ["%"],
                note=[
                    Math(r"\sigma_{F} = \sqrt{\textstyle\sum\sum \rho_{ij}\,\Delta F_{i}\,\Delta F_{j}/4}"),
                    f" = {result.sigma:.4g}. Inputs with no effect are left out.",
                ],
            ),
            display.steps(work(sheet, ["beta"], 0, self._project.units).lines),
        )

    def _form(self, found: Reliability, place: int, where: str) -> Block:
        result, seed = found.form[place], self._project.reliability.seed
        assert result.design_point and result.importances and found.space
        rows = [
            [
                name,
                self._value(name, found.space.marginals[name].mean),
                self._value(name, value),
                display.fixed(100 * share, 1),
            ]
            for name, value in result.design_point.items()
            if (share := result.importances[name]) >= 5e-4
        ]
        sampled = confirm_form(found, place, seed)
        confirmed = (
            sampled.message
            if sampled.beta is None
            else f"β = {sampled.beta:.2f}, with a probability of {_interval(sampled)}."
        )
        known = self._project.uncertain
        held = [n for n, x in result.design_point.items() if n in known and not known[n].low <= x <= known[n].high]
        return Table(
            ["Input", "Mean", "Design point", "Importance"],
            rows,
            f"{where}: FORM converged to β = {result.beta:.2f} in {result.iterations} iterations.",
            units=["", "", "", "%"],
            note=f"Importance sampling about this point ({sampled.samples:,} samples, seed {seed}): {confirmed}"
            + (f" Held at its physical bound: {', '.join(held)}." if held else ""),
        )
