"""The project's own tables of measured and predicted values."""

from mse_rel.analysis.statistics import few_tests
from mse_rel.figures.bias import bias_fit
from mse_rel.formula.units import significant
from mse_rel.project import BiasTable
from mse_rel.reliability.bias import SIGNIFICANCE, BiasStatistics, bias_statistics
from mse_rel.report import display
from mse_rel.report.blocks import Block, Figure, Group, Heading, Note, Paragraph, Table
from mse_rel.report.chapters.base import Chapter

_SIDE_BY_SIDE = 2


class BiasData(Chapter):
    def tables(self) -> Block:
        tables = [(key, each) for key, each in self._project.reliability.bias.items() if isinstance(each, BiasTable)]
        if not tables:
            return Paragraph("No entry of this project's reliability.bias names a table.")
        return Group(*(self._one(key, table) for key, table in tables))

    def _one(self, key: str, table: BiasTable) -> Block:
        found, title = bias_statistics(table.measured, table.predicted), key.replace("_", " ").capitalize()
        used = found.dependency if found.significant else 0.0
        numbers = [display.fixed(value, 3) for value in (found.mean, found.cov, found.dependency)]
        few, unused = few_tests(found.count), f"reliability.bias.{key}" in self._analysis.unused
        return Group(
            Heading(title, 2),
            Table(
                ["Tests", "Mean", "COV", "Dependency", "Its p-value", "Dependency used"],
                [[str(found.count), *numbers, display.probability(found.p_value), display.fixed(used, 3)]],
                f"{title}: statistics of the bias in {table.path.name}.",
            ),
            Paragraph(_dependency(found)),
            Note("warning", display.sentence(few)) if few else None,
            Note("warning", "No reliability index in this package uses these statistics.") if unused else None,
            Figure(bias_fit(found, table.predicted), f"{title}: the lognormal fit, and bias against predicted value."),
            _data(table, found, title),
        )


def _dependency(found: BiasStatistics) -> str:
    if found.dependency is None:
        return f"{found.message} It is taken as 0."
    if found.significant:
        return f"The dependency is significant at {SIGNIFICANCE:.0%}, and the closed form uses it."
    return f"The dependency is not significant at {SIGNIFICANCE:.0%}, so it is taken as 0."


def _data(table: BiasTable, found: BiasStatistics, title: str) -> Block:
    tests = [
        [str(number), significant(measured), significant(predicted), display.fixed(bias, 3)]
        for number, (measured, predicted, bias) in enumerate(
            zip(table.measured, table.predicted, found.values, strict=True), start=1
        )
    ]
    depth = -(-len(tests) // _SIDE_BY_SIDE)
    tests += [[""] * 4] * (depth * _SIDE_BY_SIDE - len(tests))
    return Table(
        ["Test", "Measured", "Predicted", "Bias"] * _SIDE_BY_SIDE,
        [[cell for test in tests[row::depth] for cell in test] for row in range(depth)],
        f"{title}: the data, in the unit of the table's first measured value.",
    )
