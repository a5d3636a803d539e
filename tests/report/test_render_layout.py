import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_rel.report.blocks import MIME_TYPE, Table
from mse_rel.report.render import RenderError, markdown
from mse_rel.report.render.mathematics import to_typst
from mse_rel.report.render.measuring import pieces
from mse_rel.report.render.tables import lay_out
from mse_rel.report.render.typesetting import ORIGIN_MARK, typeset


def layout(headers, rows):
    return lay_out(Table(headers, rows)._repr_mimebundle_()[MIME_TYPE]["blocks"][0], 500)


@given(
    st.integers(1, 30).flatmap(
        lambda n: st.lists(st.lists(st.text(max_size=60), min_size=n, max_size=n), min_size=1, max_size=3)
    )
)
def test_a_table_is_never_wider_than_the_page(rows):
    result = layout(rows[0], rows[1:])
    assert result.width <= 500 + 1e-6
    assert all(column.width > 0 for column in result.columns)


def test_only_columns_of_numbers_are_right_aligned():
    rows = [["1", "−1.2 × 10⁻³", "> 8", "3 layers", "–"], ["2", "–", "1,200.5", "Grid", "–"]]
    assert [column.numeric for column in layout(list("abcde"), rows).columns] == [True, True, True, False, False]


@given(
    st.lists(st.sampled_from([r"\frac{a + b}{c}", r"\left(1 - x\right)", "10^{-3}", "2.5"]), min_size=1, max_size=25),
    st.sampled_from([" + ", r" \times "]),
)
def test_a_long_formula_is_cut_between_its_terms_and_loses_nothing(terms, operator):
    tex = operator.join(terms)
    cut = [piece.removeprefix("{}") for piece in pieces(tex, 20)]
    assert "".join(cut) == tex
    assert all(
        piece.count("{") == piece.count("}") and piece.count(r"\left") == piece.count(r"\right") for piece in cut
    )
    assert len(cut) > 1 or len(terms) < 15


def test_what_pandoc_writes_wrongly_for_typst_is_repaired():
    expected = {
        r"\frac{a}{\frac{b}{c}}": "$frac(a,frac(b,c))$",
        r"6\;\text{m}": '$6thickupright("m")$',
        r"45^{\circ}": "$45degree$",
        r"1{,}234.5": '$upright("1,234.5")$',
        r"a \cap \text{sect}": '$ainterupright("sect")$',
    }
    converted = to_typst(dict.fromkeys(expected, "here"))
    assert {tex: text.replace(" ", "") for tex, text in converted.items()} == expected


@pytest.mark.parametrize(
    ("source", "runs"),
    [
        ('$5 and $6, a_b_c -- "q" @a', [["text", '$5 and $6, a_b_c -- "q" @a']]),
        ("<b onclick=x>a</b> \\input{x}", [["text", "<b onclick=x>a</b> \\input{x}"]]),
        ("[a](javascript:alert(1))", [["text", "a"]]),
        ("**a** `b` $c$", [["strong", "a"], ["text", " "], ["code", "b"], ["text", " "], ["math", "c"]]),
    ],
)
def test_markdown_lets_nothing_raw_through(source, runs):
    assert markdown.to_nodes(markdown.parse([source])[source], {}) == [{"kind": "paragraph", "text": runs}]


def test_an_error_in_typst_source_is_traced_to_its_node():
    source = f"{ORIGIN_MARK}n0\nFine\n{ORIGIN_MARK}n1\n$unknown$\n{ORIGIN_MARK}n2\n"
    with pytest.raises(RenderError, match="Second cannot be typeset: unknown variable"):
        typeset(source, {}, {"n0": "First", "n1": "Second", "n2": "Third"}, format="pdf")
