"""Between the TeX in one cell and the text that it shows."""

from __future__ import annotations

import re
import unicodedata

from brandt.formats.names import is_plain, name_of, quoted


def _pairs(text: str) -> dict[str, str]:
    words = text.split()
    return dict(zip(words[::2], words[1::2], strict=True))


_CORE = _pairs(r"""
    \alpha α \beta β \gamma γ \delta δ \varepsilon ε \zeta ζ \eta η \theta θ \iota ι \kappa κ \lambda λ \mu μ
    \nu ν \xi ξ \pi π \rho ρ \sigma σ \tau τ \upsilon υ \varphi φ \chi χ \psi ψ \omega ω \varsigma ς
    \Gamma Γ \Delta Δ \Theta Θ \Lambda Λ \Xi Ξ \Pi Π \Sigma Σ \Upsilon Υ \Phi Φ \Psi Ψ \Omega Ω
    \cdot · \circ ∘ \star ⋆ \times × \bullet • \oplus ⊕ \otimes ⊗ \odot ⊙ \diamond ⋄ \wedge ∧ \vee ∨
    \cup ∪ \cap ∩ \pm ± \neg ¬ \infty ∞ \top ⊤ \bot ⊥ \emptyset ∅ \ell ℓ \triangle △ \to → \dagger †
    \heartsuit ♡ \diamondsuit ♢ \clubsuit ♣ \spadesuit ♠ \langle ⟨ \rangle ⟩ \{ { \} } \_ _
""")
"""Symbols that need no package, one command for each."""
_SYMBOLS = _CORE | _pairs(r"""
    \epsilon ε \vartheta θ \varrho ρ \phi φ \omicron ο \ast * \prime ' \varnothing ∅ \perp ⊥ \square □ \Box □
    \cdots ⋯ \ldots … \dots … \vdots ⋮ \ddots ⋱ \rightarrow → \longrightarrow → \colon : \land ∧ \lor ∨
    \lbrace { \rbrace } \lbrack [ \rbrack ] \backslash \ \textbackslash \ \textendash – \textemdash —
    \& & \% % \# # \$ $ \id id \Id Id \imath i \jmath j \centerdot · \cdotp · \bigstar ★ \vert | \mid |
""")
_ACCENTS = {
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
    rf"|cmidrule(?:\(\w*+\))?|Xhline|label|caption|tag|raisebox){_OPTION}\s*+{GROUP}"
    rf"|\\(?:rule|multirow){_OPTION}{GROUP}{GROUP}|\\bbox{_OPTION}"
    r"|\\(?:(?:top|mid|bottom)rule|addlinespace)(?:\[[\d.]++[a-z]{2}\])?|\\(?:left|right)\."
)
_STYLE = re.compile(
    r"\\(?:(?:text|math)(?:bf|it|rm|sf|tt|sc|sl|up|normal|bb|cal|frak|scr|op|bin|ord|strut)?|bf|it|rm|sf|tt"
    r"|cal|em|emph|bm|pmb|bold(?:symbol|math)?|bfseries|itshape|Bbb|operatorname|ensuremath|[mhf]box|boxed"
    r"|underline|h(?:dash)?line|vline|strut|left|right|[bB]igg?[lr]?|(?:display|text|script)style|centering"
    r"|tiny|small|footnotesize|scriptsize|normalsize|[lL]arge|[hH]uge|hfill?|end(?:first)?head|relax|thead"
    r"|makecell|red|blue|green|[!()\[\]/])|[${}]"
)
_SPACE = re.compile(r"\\(?:q?quad|space|enspace|thinspace|[\s,;:>]|$)|~|\s++")
_TOKEN = re.compile(r"(\\[A-Za-z]++)\s*+|(\\.?|\s++|.)", re.DOTALL)
_ARGUMENT = rf"\s*+({GROUP}|\\[A-Za-z]++|[^\s{{}}\\])"
_ACCENT = re.compile(rf"\\({'|'.join([*_ACCENTS, *_WIDE_ACCENTS])})(?![A-Za-z]){_ARGUMENT}")
_FRACTION = re.compile(rf"\\[dt]?frac(?![A-Za-z]){_ARGUMENT}{_ARGUMENT}")


def plain(tex: str) -> str:
    """The text without fonts, colours, rules and braces. A command that is not known stays as it is."""
    tex = _FRACTION.sub(r"{\1}/{\2}", _UNSEEN.sub("{}", tex))
    text = "".join(_shown(word or other) for word, other in _TOKEN.findall(_ACCENT.sub(_accented, tex)))
    text = re.sub(r" ?([∘·_^]) ?", r"\1", " ".join(text.split()))
    return text.replace("^'", "'")


def _accented(found: re.Match[str]) -> str:
    accent = _ACCENTS[_WIDE_ACCENTS.get(found[1], found[1])]
    return "{" + (found[2][1:-1].strip() if found[2][0] == "{" else found[2]) + "}" + accent


def _shown(token: str) -> str:
    if _STYLE.fullmatch(token):
        return ""
    return " " if _SPACE.fullmatch(token) else _SYMBOLS.get(token, token)


_COMMANDS = {symbol: f"{{{command}}}" for command, symbol in _CORE.items()}
_ACCENT_COMMANDS = {accent: command for command, accent in _ACCENTS.items()}
_HARMLESS = re.compile(r"[A-Za-z0-9()\[\]+*/.,-]")


def spell(name: str) -> str:
    """The name for math mode. One that TeX cannot show is quoted, in typewriter type."""
    math = _math(name) if is_plain(name.replace(", ", ",")) else None
    if math is not None and name_of(plain(math)) == name:
        # After the `\\` that ends a row, `[` would start its argument.
        return f"{{{math}}}" if math.startswith("[") else math
    spaces = " " if "  " not in name else ""
    text = quoted(name, lambda char: not _HARMLESS.fullmatch(char) and char not in spaces + "?!=:;")
    return "\\texttt{" + text.replace("\\", "\\textbackslash{}") + "}"


def _math(name: str) -> str | None:
    parts: list[str] = []
    scripted = False
    for token in re.findall(r"[_^]-?[A-Za-z0-9]++|'++|.", unicodedata.normalize("NFD", name)):
        if token[0] == "'" or len(token) > 1:
            # An empty group keeps a second script from being a double one.
            parts.append("{}" * scripted + (token if token[0] == "'" else f"{token[0]}{{{token[1:]}}}"))
        elif token in _ACCENT_COMMANDS and parts and not scripted:
            parts[-1] = f"\\{_ACCENT_COMMANDS[token]}{{{parts[-1]}}}"
        elif token in _COMMANDS or token == " " or _HARMLESS.fullmatch(token):
            parts.append(_COMMANDS.get(token, token))
        else:
            return None
        scripted = token[0] == "'" or len(token) > 1
    return parts[0][1:-1] if len(parts) == 1 and parts[0][0] == "{" else "".join(parts)
