"""Resistance factors calibrated to a target index."""

from scipy.special import ndtri

from mse_rel.codes.statistics import UNDERSTANDING
from mse_rel.design.calibration import SAMPLES, Calibration, Sampled, calibrated_factor, calibrations
from mse_rel.figures.calibration import index_against_factor
from mse_rel.formula import Sheet, Sourced
from mse_rel.reliability.closed_form import closed_form
from mse_rel.report import display
from mse_rel.report.blocks import Block, Figure, Group, Heading, Math, Note, Paragraph, Rich, Strong, Table
from mse_rel.report.chapters.base import Chapter


class CalibrationChapter(Chapter):
    def factors(self, target: float | None = None, load_factor: float | None = None) -> Block:
        """For the project's targets and its code's load factors, unless others are given."""
        found: dict[tuple[Calibration, str], list[str]] = {}
        for section in self._analysis.sections:
            for each in calibrations(section, target, load_factor):
                found.setdefault((each, section.wall.code.name), []).append(section.name)
        lacking = dict.fromkeys(
            f"{section.checked[name].state.title} is not calibrated: {each.statistics.lacking}."
            for section in self._analysis.sections
            for name, each in section.reliability.items()
            if each.target and each.statistics.lacking
        )
        return Group(
            *(Note("warning", text) for text in lacking),
            None if found else Note("warning", "No limit state has a load, a target and bias statistics to calibrate."),
            *(self._one(each, code, names) for (each, code), names in found.items()),
        )

    def _one(self, each: Calibration, code: str, sections: list[str]) -> Block:
        levels = [level for level in UNDERSTANDING if _has_index(each, level)]
        shared = len(sections) == len(self._project.sections)
        heading = Heading(each.title if shared else f"{each.title}: {', '.join(sections)}", 2)
        if not levels:
            return Group(heading, Note("warning", "These statistics leave no scatter, so there is no index."))
        sampled = {level: each.sampled(level, self._project.reliability.seed) for level in levels}
        own = self._project.reliability.understanding
        return Group(
            heading,
            Paragraph(
                f"The target is β = {each.target:.2f}, with a load factor of {each.load_factor:.3g}. Under {code} the "
                f"load factor is {each.code_load_factor:.3g} and the resistance factor {each.code_factor:.3g}, so a "
                f"design that just passes has a nominal factor of safety of {each.code_safety:.3f}."
            ),
            self._worked(each, own) if own in levels else None,
            Table(
                [
                    "Understanding",
                    Math("A"),
                    Math("B"),
                    Math("F_{n}"),
                    "Resistance factor",
                    "β by sampling",
                    "The code's β",
                ],
                [_row(each, level, sampled[level]) for level in levels],
                f"{each.title}: the resistance factor for the target, and the index that the code's own factors imply.",
                highlight=[levels.index(own)] if own in levels else [],
                note=f"Sampling: {SAMPLES:,} samples, seed {self._project.reliability.seed}; the 95% interval is in "
                "brackets.",
            ),
            *map(Paragraph, _limits_of_sampling(sampled)),
            Figure(index_against_factor(each, levels), f"{each.title}: the index of a design that just passes."),
        )

    def _worked(self, each: Calibration, level: str) -> Block:
        sheet = Sheet(
            gamma_cal=each.load_factor, F_n=Sourced(each.safety(level), f"for the target; understanding: {level}")
        )
        sheet.apply(calibrated_factor)
        return self._display.worked(sheet, ["phi_cal"])


def _has_index(each: Calibration, level: str) -> bool:
    try:
        each.safety(level)
    except ValueError:
        return False
    return True


def _row(each: Calibration, level: str, sampled: Sampled | None) -> list[Rich]:
    line, implied = closed_form(1.0, **each.statistics.at(level)), each.beta(each.code_safety, level)
    numbers = [display.fixed(float(value), 3) for value in (line.a, line.b, each.safety(level), each.factor(level))]
    shown = display.against(implied, each.target)
    return [
        level,
        *numbers,
        _sampled(sampled),
        shown if implied >= each.target else Strong(f"{shown}, under the target"),
    ]


def _sampled(sampled: Sampled | None) -> str:
    if sampled is None:
        return "not possible"
    result, mark = sampled.result, "" if sampled.as_given else " †"
    if result.beta is None or result.interval is None:
        return f"{'<' if result.failures else '>'} {display.fixed(result.beta_bound)}{mark}"
    high, low = (display.fixed(-float(ndtri(pf))) for pf in result.interval)
    return f"{result.beta:.2f} ({low} to {high}){mark}"


def _limits_of_sampling(sampled: dict[str, Sampled | None]) -> list[str]:
    texts = []
    if changed := [
        f"{each.closed_form:.2f} ({level})" for level, each in sampled.items() if each and not each.as_given
    ]:
        texts.append(
            "† No four lognormal variables have all the correlations that the closed form takes here, so its index is "
            "a bound and cannot be sampled. The same design is sampled with independent nominal load and resistance, "
            f"for which the closed form gives {', '.join(changed)}."
        )
    if None in sampled.values():
        texts.append("Where sampling is not possible, no lognormal variables can have the dependency of the bias.")
    return texts
