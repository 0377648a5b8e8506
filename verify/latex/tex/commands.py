"""The standard commands that are read, by what they do to a formula."""


def _commands(names: str) -> frozenset[str]:
    return frozenset(f"\\{name}" for name in names.split())


def _table(spellings: dict[str, str]) -> dict[str, str]:
    return {f"\\{name}": meant for meant, names in spellings.items() for name in names.split()}


LETTERS = _commands(
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa varkappa lambda "
    "mu nu xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta "
    "Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell"
)
ELEMENTARY = _commands("exp log ln sin cos tan arcsin arccos arctan sinh cosh tanh")
WORDS = ELEMENTARY | _commands("min max arg")
SYMBOLS = _commands(
    "cdot times div circ nabla partial infty in notin ni top perp star prime dagger forall mid neg "
    "wedge vee le ge ne Rightarrow Leftarrow Leftrightarrow langle rangle | { } _ coloneqq"
)
SYNONYMS = _table({
    r"\le": "leq leqslant leqq", r"\ge": "geq geqslant geqq", r"\ne": "neq", "<": "lt", ">": "gt",
    r"\coloneqq": "coloneq triangleq doteq", "=": "eqqcolon", ":": "colon vcentcolon", "*": "ast",
    r"\top": "intercal", r"\neg": "lnot", r"\wedge": "land", r"\vee": "lor", "|": "vert",
    r"\|": "Vert parallel", r"\{": "lbrace", r"\}": "rbrace", "[": "lbrack", "]": "rbrack",
    r"\Rightarrow": "implies Longrightarrow", r"\Leftarrow": "impliedby Longleftarrow",
    r"\Leftrightarrow": "iff Longleftrightarrow", r"\cdot": "cdotp", "/": "slash",
    r"\leftarrow": "gets leftarrow",
})  # fmt: skip
SIDED = {
    r"\lvert": ("|", "open"), r"\rvert": ("|", "close"),
    r"\lVert": (r"\|", "open"), r"\rVert": (r"\|", "close"),
}  # fmt: skip
SIZES = _table({
    "open": "left mleft bigl Bigl biggl Biggl mathopen",
    "close": "right mright bigr Bigr biggr Biggr mathclose",
    "middle": "middle bigm Bigm biggm Biggm",
    "either": "big Big bigg Bigg",
})  # fmt: skip
FRACTIONS = _commands("frac tfrac dfrac cfrac nicefrac sfrac")
ACCENTS = _table({
    "bar": "bar overline", "hat": "hat widehat", "tilde": "tilde widetilde", "vec": "vec",
    "check": "check widecheck", "breve": "breve", "dot": "dot", "under": "underline underbar",
})  # fmt: skip
FONTS = _table({
    "rm": "mathrm operatorname", "it": "mathit mathnormal", "sf": "mathsf", "tt": "mathtt",
    "bf": "mathbf boldsymbol bm pmb", "cal": "mathcal", "scr": "mathscr", "frak": "mathfrak",
    "bb": "mathbb mathbbm mathds",
})  # fmt: skip
FONT_SWITCHES = _table({"rm": "rm", "it": "it", "sf": "sf", "tt": "tt", "bf": "bf", "cal": "cal"})
TEXTS = _table({
    "rm": "text textrm textnormal textup mbox hbox", "it": "textit emph", "bf": "textbf",
    "sf": "textsf", "tt": "texttt",
})  # fmt: skip
WRAPPERS = _commands("ensuremath mathop mathord mathrel mathbin mathinner boxed smash")
BRACES = _commands("underbrace overbrace")
STACKS = _commands("overset underset stackrel")

# These change how a formula looks, and not what it says.
INVISIBLE = _commands(
    ", : > ! / thinspace medspace negthinspace negmedspace displaystyle textstyle scriptstyle "
    "scriptscriptstyle nonumber notag limits nolimits allowbreak nobreak relax qedhere xspace "
    "protect delimsize mathstrut strut normalfont upshape"
)
INVISIBLE_WITH_ARGUMENT = _commands("label tag color phantom hphantom vphantom vspace mspace")
KERNS = _commands("mkern kern mskip")
UNSEEN = INVISIBLE | INVISIBLE_WITH_ARGUMENT | KERNS
SPACES = _commands("; thickspace enspace enskip") | {"\\ ", "~"}
BREAKS = _commands("quad qquad hfill hspace")

_OTHERS = _commands("sqrt over not begin end textcolor")
_LAYOUT = UNSEEN | SPACES | BREAKS | {"\\\\", r"\[", r"\]"}
STANDARD = _LAYOUT.union(
    LETTERS, WORDS, SYMBOLS, SYNONYMS, SIDED, SIZES, FRACTIONS, ACCENTS, FONTS, FONT_SWITCHES,
    TEXTS, WRAPPERS, BRACES, STACKS, _OTHERS,
)  # fmt: skip

# Standard too, but the claim language has nothing that they could be read as.
UNSUPPORTED = _table({
    "write the terms out": "sum prod dots ldots cdots vdots ddots",
    "write one claim for each sign": "pm mp",
    "only exact relations are checked": "approx sim simeq ll gg lesssim gtrsim propto",
    "write '=' or ':='": "equiv",
    "a claim has no limits or maps to": "to rightarrow longrightarrow mapsto rightharpoonup",
    "write an inequality between inner products": "preceq succeq prec succ",
    "write a membership, with '\\in'": "subset subseteq supset supseteq cap cup setminus",
    "the claim language has nothing like it": "int inf sup lim det exists otimes oplus odot "
    "binom lfloor lceil emptyset varnothing",
})  # fmt: skip


def is_standard(command: str) -> bool:
    return command in STANDARD or command in UNSUPPORTED


def is_layout(command: str) -> bool:
    return command in _LAYOUT or command in TEXTS or command in FONT_SWITCHES
