"""The methods of reliability that a project uses, and its uncertain inputs."""

from mse_rel.codes.statistics import UNDERSTANDING
from mse_rel.report import display
from mse_rel.report.blocks import Block, Bullets, Group, Paragraph, Rich, Strong, Table
from mse_rel.report.chapters.base import Chapter


class ReliabilityBasis(Chapter):
    def methods(self) -> Block:
        settings = self._project.reliability
        levels = ", ".join(f"{cov:g} ({level})" for level, cov in UNDERSTANDING.items())
        described = {
            "closed-form": "Load, resistance and the bias of each are lognormal (Bathurst and Javankhoshdel 2017). "
            "The level of understanding sets the COV of the nominal load, and in pullout of the resistance: "
            f"{levels}. This project's level is “{settings.understanding}”. It needs bias statistics, and uses no "
            "uncertain input.",
            "taylor": "Each uncertain input is moved one standard deviation either way, and the factor of safety is "
            "taken as lognormal (Duncan 2000). It leaves out the error of the models.",
            "form": "The index is the signed distance to the nearest failure in standard normal space (Hasofer and "
            "Lind 1974), with the Nataf transformation. A search that does not converge gives no index.",
            "monte-carlo": f"{settings.samples:,} samples are drawn with seed {settings.seed}. The interval is the 95% "
            "interval of Clopper and Pearson. With no failure in the samples there is a bound, not an index.",
        }
        used = {row.method for row in self._analysis.indices} | set(settings.methods)
        items: list[Rich] = [[Strong(f"{display.METHODS[m]}. "), text] for m, text in described.items() if m in used]
        if not used & {"form", "monte-carlo"}:
            return Bullets(items)
        return Group(
            Bullets(items),
            Paragraph(
                "FORM and Monte Carlo take the biases of load and resistance, where there are statistics, as two more "
                "independent lognormal variables. "
                if settings.include_bias
                else "The project leaves the biases out of FORM and Monte Carlo, which so ignore model error. ",
                "A value that leaves its physical range, such as a negative cohesion or a friction angle of 90°, is "
                "held at the bound and counted. A sample for which a method has no solution counts as a failure.",
            ),
        )

    def inputs(self) -> Block:
        show, uncertain = self._display, self._project.uncertain
        if not uncertain:
            return Group()
        rows = [
            [
                path,
                each.distribution,
                *(show.measure(v, each.kind) for v in (each.mean, each.sd)),
                display.fixed(each.sd / abs(each.mean) if each.mean else None, 3),
                show.measure(each.nominal, each.kind),
            ]
            for path, each in uncertain.items()
        ]
        pairs = [[*each.between, display.fixed(each.rho)] for each in self._project.reliability.correlations]
        return Group(
            Table(
                ["Input", "Distribution", "Mean", "Standard deviation", "COV", "In the checks"],
                rows,
                "Uncertain inputs.",
            ),
            Table(["Input", "Input", "ρ"], pairs, "Correlations. At ±1 the two move as one.") if pairs else None,
        )
