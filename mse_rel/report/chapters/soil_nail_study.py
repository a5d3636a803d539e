"""The soil nail case study's own plots, and our finite-element runs beside the published ones."""

from collections.abc import Sequence

import numpy as np

from mse_rel.analysis.rows import RunRow
from mse_rel.figures.soil_nail_study import indices_against_means, responses
from mse_rel.formula.printing import at_layer
from mse_rel.reliability.runs import CENTRE
from mse_rel.report import display
from mse_rel.report.blocks import Block, Figure, Group, Heading, Note, Paragraph, Strong, Table
from mse_rel.report.chapters.case_study import CaseStudy
from mse_rel.report.chapters.experiments import equation
from mse_rel.studies import study_of
from mse_rel.studies.soil_nail import STUDY, modelled_twin
from mse_rel.studies.soil_nail_sweeps import ALLOWABLE_BOND, CODED, SECTION, Sweeps, regression_of

_RESPONSES = {"factor_of_safety": "ratio", "displacement": "size"}


class SoilNailStudy(CaseStudy):
    def published(self) -> Block:
        if study_of(self._project) is not STUDY:
            raise ValueError("This notebook is for the soil-nail example, with the inputs that it ships with.")
        safety, movement = (
            equation(r, regression_of(self._analysis, r).model, self._project.units) for r in _RESPONSES
        )
        return Group(
            super().published(),
            Paragraph(
                "Corrected, the equations are ", safety, " and ", movement, f", in {self._display.unit('size')}."
            ),
        )

    def responses(self) -> Block:
        sweeps, stage = Sweeps(self._analysis), self._analysis.section(SECTION).checked["stage"].static
        stages, measured = {}, None
        if stage:
            depths = stage.factored.sheet["h_cut"]
            lifts = [(at_layer(depths, place), row.factor_of_safety) for place, row in enumerate(stage.rows)]
            stages["Limit equilibrium, lift open"] = lifts
        if (twin := modelled_twin(self._analysis)) and (dug := self._analysis.section(twin).at_means.staged.run.stages):
            stages["Finite elements, lift nailed"] = [(each.depth, each.factor_of_safety) for each in dug]
            shares = ", ".join(f"{100 * each.displacement / each.depth:.2f}%" for each in dug)
            measured = f" Our finite elements give {shares}, stage by stage, with inward movement negative."
        figure = responses(
            CODED,
            sweeps.response("factor_of_safety"),
            sweeps.response("displacement"),
            regression_of(self._analysis, "displacement"),
            stages,
            self._project.units,
        )
        return Group(
            Figure(figure, "The studies of the paper's Figures 9 (a and b), 12 (c) and 8 (d)."),
            Paragraph(
                "The paper finds a factor of safety above 1.5 at every stage, with each lift already nailed. Limit "
                "equilibrium looks at the moment before that, when the lift stands open. As a share of the depth "
                "dug, the paper's displacement falls from 0.17% at the first stage to about 0.11% half way down, and "
                "then rises.",
                measured or "",
            ),
        )

    def indices(self) -> Block:
        sweeps, show = Sweeps(self._analysis), self._display
        (limit,) = regression_of(self._analysis, "factor_of_safety").limits
        ultimate, allowable = (show.measure(factor * ALLOWABLE_BOND, "stress") for factor in (2, 1))
        models = {
            "Regression, lognormal": sweeps.regression_indices(),
            "Regression, normal": sweeps.regression_indices(normal=True),
            f"Plane, bond {ultimate}": sweeps.plane_indices(),
            f"Plane, bond {allowable}": sweeps.plane_indices(ALLOWABLE_BOND),
        }
        kinds = {path: self._project.uncertain[path].kind for path in sweeps.means}
        return Figure(
            indices_against_means(sweeps.means, kinds, models, self._project.units),
            f"The studies of the paper's Figures 10 and 11: FORM's index against a factor of safety of {limit:g}, as "
            "one mean moves and every COV stays. The plane is that at 45° + φ/2, which is not the critical one, with "
            "lognormal inputs. A point is left out where the search did not converge.",
        )

    def finite_elements(self) -> Block:
        twin = modelled_twin(self._analysis)
        if twin is None:
            return Group()
        ours, theirs = (self._analysis.section(name).experiment for name in (twin, SECTION))
        assert ours and theirs
        printed = {run.label: run for run in theirs.runs}
        pairs = [(run, printed.get(run.label)) for run in ours.runs]
        size = self._display.unit("size")
        return Group(
            Heading("Our finite elements beside the published runs", 2),
            Table(
                ["Run", "FS, ours", "FS, paper", "Difference", "y, ours", "y, paper", "Difference"],
                [
                    [run.label, *(cell for r in _RESPONSES for cell in self._beside(r, run, other))]
                    for run, other in pairs
                ],
                f"The runs of {twin} and of the paper's Table 3. Nothing is tuned to the paper.",
                units=["", "", "", "%", size, size, "%"],
            ),
            None if ours.lacking else self._agreement(twin, [pair for pair in pairs if pair[0].label != CENTRE]),
            self._with_slip(twin),
        )

    def _beside(self, response: str, run: RunRow, other: RunRow | None) -> list[str]:
        ours, theirs = getattr(run, response), getattr(other, response, None)
        difference = 100 * (ours / theirs - 1) if ours and theirs else None
        return [*(self._display.number(x, _RESPONSES[response]) for x in (ours, theirs)), display.fixed(difference, 0)]

    def _agreement(self, twin: str, pairs: Sequence[tuple[RunRow, RunRow | None]]) -> Block:
        safety, movement = (
            np.corrcoef([[getattr(run, r) for run in pair] for pair in pairs], rowvar=False)[0, 1] for r in _RESPONSES
        )
        experiments = (self._analysis.section(name).experiment for name in (twin, SECTION))
        ours, theirs = (
            display.fixed(each.regressions["factor_of_safety"].form[0].beta) for each in experiments if each
        )
        return Paragraph(
            f"Across the eight runs, the two sets correlate at {safety:.3f} in the factor of safety and at "
            f"{movement:.3f} in the displacement. The index for stability is {ours} from our runs and {theirs} from "
            "the paper's. The paper does not give its soil's modulus, its facing or the size of its model, on which "
            "the displacement depends; and both results depend on the mesh, as the refinement check shows."
        )

    def _with_slip(self, twin: str) -> Block | None:
        limited = self._analysis.section(twin).at_means.limited
        if limited is None:
            return None
        plane = self._analysis.section(SECTION).checked["wedge"].rows[0].factor_of_safety
        safety = limited.run.factor_of_safety
        found = f"gives a factor of safety of {safety:.2f}" if safety else f"ends in {limited.run.outcome}"
        return Note(
            "warning",
            Strong("When the nails can pull out, "),
            f"the finite-element model {found} at the means. The critical plane gives {display.fixed(plane)}.",
        )
