"""Markdown and TeX are shown as Jupyter shows them. A formula is converted whole, or refused."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pcalab_instructor.rendering import from_markdown, parsed, rendered_safely, typeset


def shown(*cells):
    """Return the last cell, and the reasons for which formulas were refused."""
    parts = [from_markdown(cell) for cell in cells]
    reasons = [refusal.reason for _, refusal in typeset(parts)]
    return parts[-1], reasons


def formulas(*cells):
    soup, reasons = shown(*cells)
    assert not reasons
    return [math.text.replace("\xa0", " ").replace("\u2061", "") for math in soup.select("math")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"$\text{Hotelling's}$", ["Hotelling’s"]),
        (r"$$X^+ = V \quad \text{is the pseudoinverse}$$", ["X+=Vis the pseudoinverse"]),
        ("$a_1 * b_1$ and $a_2 * b_2$", ["a1∗b1", "a2∗b2"]),
        ("$a<b$ and $c>d$", ["a<b", "c>d"]),
        ('<div class="alert">Inline $y_i$, $a<b$</div>\n\n<center>$$z$$</center>', ["yi", "a<b", "z"]),
        ("| a | b |\n|--|--|\n| $|x|$ | 2 |", ["|x|"]),
        ("Then:\n\\begin{align}\ny &= x \\\\\n\nf &= u\n\\end{align}\nDone.", ["y=xf=u"]),
        ("\\begin{equation}\n\\begin{split} a &= b \\\\[2pt] &= c \\end{split}\n\\end{equation}", ["a=b=c"]),
        (r"\begin{eqnarray} a &=& b \nonumber \\ c &=& d \end{eqnarray}", ["a=bc=d"]),
        ("$$\na\n- b\n+ c\n$$", ["a−b+c"]),
        ("> $$\n> a\n> = b\n> $$", ["a=b"]),
        ("$$\na % a remark\n+ b\n$$", ["a+b"]),
        (r"\\(a_1\\) and \\[b_1\\], but not \[1\]", ["a1", "b1"]),
        (r"By \eqref{f}: $$f = u \tag{A}\label{f}$$", ["(A)", "f=u(A)"]),
        (r"\begin{equation}a\label{a}\end{equation} $\eqref{a}$", ["a(1)", "(1)"]),
        (r"$\$5 + 3\%$", ["$5+3%"]),
        (r"$\text{50\% (of A \& B)}$", ["50% (of A & B)"]),
        (r"$\Large \pmb{x}_1, \dotsc$ $\begin{aligned}[t] a &= b \end{aligned}$", ["𝒙1,...", "a=b"]),
        (r"$\sum_{\substack{i < n \\ i > k_{1}}}$ $\begin{smallmatrix} 1 \\ 2 \end{smallmatrix}$", ["∑i<ni>k1", "12"]),
        ("`$a$`, ``$b$ ` $c$``\n\n```\n$d$\n\n$e$\n```\n\n    $f$\n\n<code>$g$</code> <!-- $ --> $h$", ["h"]),
        ("It costs $5.\n\nThat costs $6, and `df$a` is R.", []),
    ],
)
def test_formulas_are_found_wherever_jupyter_finds_them(text, expected):
    assert formulas(text) == expected


def test_what_is_no_formula_keeps_its_characters():
    soup, _ = shown(r"\$5 or \\$6, `\$7 $a_b$` and [this](https://example.invalid/?$a=1&$b=2)" + "\n\n    $a<b$")
    assert soup.text.split() == ["$5", "or", "$6,", r"\$7", "$a_b$", "and", "this", "$a<b$"]
    assert soup.a["href"] == "https://example.invalid/?$a=1&$b=2"


@pytest.mark.parametrize("formula", [r"$$a = 1 \\ b = 2$$", r"\begin{equation}a = 1 \newline b = 2\end{equation}"])
def test_two_rows_are_never_run_together(formula):
    assert [row.text for row in shown(formula)[0].select("mtr")] == ["a=1", "b=2"]


@pytest.mark.parametrize(
    ("definition", "use", "expected"),
    [
        (r"$\newcommand{\mat}[1]{\mathbf{#1}}$", r"$\mat{Y}$", "𝐘"),
        (r"$$\newcommand{\R}{q}\newcommand\R{r}\renewcommand{\new}{s}$$", r"$\R\new$", "rs"),
        (r"<div hidden>$\def\half#1{#1/2}$</div>", r"$\half x$", "x/2"),
        (r"$\require{cancel}\DeclareMathOperator{\Var}{Var}$", r"$\Var(x)$", "Var(x)"),
    ],
)
def test_a_macro_holds_in_later_cells_of_its_own_document(definition, use, expected):
    assert formulas(definition, use) == [expected]
    assert shown(use)[1]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (r"$\ce{SO4^2-}$", r"\mathrm{SO_4^{2-}}"),
        (r"$é \AA x$", r'"\AA"'),
        (r"$45% of the variance$", "%"),
        (r"$\eqref{nowhere}$", r"\eqref"),
        (r"$\text{bill_length}$", r"\_"),
        (r"$\newcommand{\norm}[2][2]{#2_#1}$", "optional"),
        (r"\begin{align} a &= b", r"\end"),
        (r"\begin{tabular}{c} a \end{tabular}", "tabular"),
        pytest.param("$" + "{" * 30_000 + "$", "characters", id="very deep"),
    ],
)
def test_a_formula_that_cannot_be_converted_stays_as_typed_and_is_named(text, named):
    soup, [reason] = shown(text)
    assert named in reason and soup.text.strip() == text


def test_an_answer_is_rendered():
    html = rendered_safely("**Bold**, $n - 1$\n\n| Marks | For |\n|---|---|\n| 1 | signs |")
    assert all(tag in html for tag in ("<strong>", "<math", "<td>signs"))
    assert rendered_safely("1. *Fit*", is_one_line=True) == "1. <em>Fit</em>"


@pytest.mark.parametrize("text", ["PC1 holds $45% of the variance$", "[Answer]: No", "<b>a</b> <!-- b -->", "$\ud800$"])
def test_an_answer_keeps_the_characters_that_were_typed(text):
    assert parsed(rendered_safely(text)).text.strip() == text


PIECES = ["$", "$$", "\\", "{", "}", "\n", "\n\n", "`", "%", "> ", "a", "&", "_", "<img src=x>", "[a](x)", "![a](x)"]
PIECES += [r"\text{", r"\href{x}{y}", r"\begin{align}", r"\end{align}", r"\label{x}", r"\eqref{x}", r"\def\a{", r"\a"]
PIECES += ["<https://example.invalid>", '"', "[a](", ")", r"\color{", r"\\(", r"\\)"]


@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_no_answer_fails_or_brings_a_link_or_a_picture(text):
    for wrapped in (text, f"${text}$", f"$${text}$$"):
        assert not parsed(rendered_safely(wrapped)).select("a, img, script, [href], [src]")
