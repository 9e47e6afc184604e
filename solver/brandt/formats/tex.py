r"""Between the TeX in one cell and the text that it shows.

In LaTeX `σ²`, `σ^2` and `\sigma^{2}` are all typeset alike. So a name that would not read back gets a comment at the
top of its array: `% {\sigma}^{2} is "σ²"`.
"""

from __future__ import annotations

import re

from brandt.table.spelling import QUOTED, name_of, quoted


def _pairs(text: str) -> dict[str, str]:
    words = text.split()
    return dict(zip(words[::2], words[1::2], strict=True))


CORE = _pairs(r"""
    \alpha α \beta β \gamma γ \delta δ \varepsilon ε \zeta ζ \eta η \theta θ \iota ι \kappa κ \lambda λ \mu μ
    \nu ν \xi ξ \pi π \rho ρ \sigma σ \tau τ \upsilon υ \varphi φ \chi χ \psi ψ \omega ω \varsigma ς
    \Gamma Γ \Delta Δ \Theta Θ \Lambda Λ \Xi Ξ \Pi Π \Sigma Σ \Upsilon Υ \Phi Φ \Psi Ψ \Omega Ω
    \cdot · \circ ∘ \star ⋆ \times × \bullet • \oplus ⊕ \otimes ⊗ \odot ⊙ \diamond ⋄ \wedge ∧ \vee ∨
    \cup ∪ \cap ∩ \pm ± \neg ¬ \infty ∞ \top ⊤ \bot ⊥ \emptyset ∅ \ell ℓ \triangle △ \to → \dagger †
    \heartsuit ♡ \diamondsuit ♢ \clubsuit ♣ \spadesuit ♠ \langle ⟨ \rangle ⟩ \{ { \} } \_ _
""")
"""Symbols that need no package, one command for each."""
_SYMBOLS = CORE | _pairs(r"""
    \epsilon ε \vartheta θ \varrho ρ \phi φ \omicron ο \ast * \prime ' \varnothing ∅ \perp ⊥ \square □ \Box □
    \cdots ⋯ \ldots … \dots … \vdots ⋮ \ddots ⋱ \rightarrow → \longrightarrow → \colon : \land ∧ \lor ∨
    \lbrace { \rbrace } \lbrack [ \rbrack ] \backslash \ \textbackslash \ \textendash – \textemdash —
    \& & \% % \# # \$ $ \id id \Id Id \imath i \jmath j \centerdot · \cdotp · \bigstar ★ \vert | \mid |
""")
ACCENTS = {
    "hat": "\u0302",
    "bar": "\u0304",
    "tilde": "\u0303",
    "dot": "\u0307",
    "ddot": "\u0308",
    "acute": "\u0301",
    "grave": "\u0300",
    "check": "\u030c",
    "vec": "\u20d7",
}
_WIDE_ACCENTS = {"widehat": "hat", "overline": "bar", "widetilde": "tilde"}

GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_OPTION = r"(?:\s*+\[[^\[\]]*+\])?+"
_UNSEEN = re.compile(
    r"\\(?:(?:text|cell|row|arrayrule)?color(?:box)?|[hv]?phantom|[hv]space\*?|c(?:dash)?line|hhline|noalign"
    rf"|cmidrule(?:\(\w*+\))?|Xhline|tabucline|rowfont|SetCell|SetRow|[bx]?cancel|sout|footnote|label|caption|tag|raisebox){_OPTION}\s*+{GROUP}"
    rf"|\\(?:rule|multirow){_OPTION}{GROUP}{GROUP}|\\bbox{_OPTION}"
    rf"|\\specialrule{GROUP}{GROUP}{GROUP}|\\Cline{GROUP}"
    r"|\\(?:(?:top|mid|bottom)rule|addlinespace)(?:\[[\d.]++[a-z]{2}\])?|\\(?:left|right)\."
)
_STYLE = re.compile(
    r"\\(?:(?:text|math)(?:bf|it|rm|sf|tt|sc|sl|up|normal|bb|cal|frak|scr|op|bin|ord|strut)?|bf|it|rm|sf|tt"
    r"|cal|em|emph|bm|pmb|bold(?:symbol|math)?|bfseries|itshape|Bbb|operatorname|ensuremath|[mhf]box|boxed"
    r"|underline|[hH](?:dash)?line|end(?:last)?foot|arraybackslash|vline|strut|left|right|[bB]igg?[lr]?|(?:display|text|script)style|centering"
    r"|tiny|small|footnotesize|scriptsize|normalsize|[lL]arge|[hH]uge|hfill?|end(?:first)?head|relax|thead"
    r"|makecell|red|blue|green|[!()\[\]/])|[${}]"
)
_SPACE = re.compile(r"\\(?:q?quad|space|enspace|thinspace|[\s,;:>]|$)|~|\s++")
_TOKEN = re.compile(r"(\\[A-Za-z]++)\s*+|(\\.?|\s++|.)", re.DOTALL)
_ARGUMENT = rf"\s*+({GROUP}|\\[A-Za-z]++|[^\s{{}}\\])"
_ACCENT = re.compile(rf"\\({'|'.join([*ACCENTS, *_WIDE_ACCENTS])})(?![A-Za-z]){_ARGUMENT}")
_FRACTION = re.compile(rf"\\[dt]?frac(?![A-Za-z]){_ARGUMENT}{_ARGUMENT}")
_CALL = re.compile(r"(\\[A-Za-z]++)\s*+\{([A-Za-z][^{}]*+)\}")
_HARMLESS = re.compile(r"[A-Za-z0-9()\[\]+*/.,?!=:;-]")
_COMMENT = re.compile(rf'% ([^"\n]+) is ({QUOTED})')


def plain(tex: str) -> str:
    """The text without fonts, colours, rules and braces. A command that is not known stays as it is."""
    tex = _FRACTION.sub(r"{\1}/{\2}", _UNSEEN.sub("{}", tex))
    tex = _CALL.sub(_called, _ACCENT.sub(_accented, tex))
    text = "".join(_shown(word or other) for word, other in _TOKEN.findall(tex))
    text = re.sub(r" ?([∘·_^]) ?", r"\1", " ".join(text.split()))
    return text.replace("^'", "'")


def _called(found: re.Match[str]) -> str:
    """A command that is not known keeps the braces of its argument, without which the two would be one word."""
    return rf"{found[1]}\{{{found[2]}\}}" if _shown(found[1]) == found[1] else found[0]


def _accented(found: re.Match[str]) -> str:
    accent = ACCENTS[_WIDE_ACCENTS.get(found[1], found[1])]
    return "{" + (found[2][1:-1].strip() if found[2][0] == "{" else found[2]) + "}" + accent


def _shown(token: str) -> str:
    if _STYLE.fullmatch(token):
        return ""
    return " " if _SPACE.fullmatch(token) else _SYMBOLS.get(token, token)


def typewritten(name: str) -> str:
    """The name in quotes and typewriter type. Any name at all reads back from this."""
    spaces_are_safe = "  " not in name
    text = quoted(name, lambda char: not (_HARMLESS.fullmatch(char) or (char == " " and spaces_are_safe)))
    return "\\texttt{" + text.replace("\\", "\\textbackslash{}") + "}"


def comment(tex: str, name: str) -> str:
    return f"% {tex} is {quoted(name)}\n"


def with_exact_names(text: str) -> str:
    """The text, line for line, with each cell that such a comment explains `typewritten`."""
    if ' is "' not in text:
        return text
    lines, exact = text.split("\n"), dict[str, str]()
    for number, line in enumerate(lines):
        if explained := _COMMENT.fullmatch(line.strip()):
            exact[explained[1]] = typewritten(name_of(explained[2]))
        elif exact:
            parts = re.split(r"((?<!\\)&|\\\\)", line)
            lines[number] = "".join(exact.get(part.strip(), part) for part in parts)
            if "\\end{" in line:
                exact.clear()
    return "\n".join(lines)
