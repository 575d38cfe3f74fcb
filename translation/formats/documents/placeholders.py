"""Finds placeholders in text, and the HTML tags in software strings, and makes marks of them."""

import re
from collections.abc import Iterable, Sequence

from translation.formats.documents import icu
from translation.formats.documents.inline import Close, Mark, Pairing, Token, join_text

_LENGTH = r"(?:hh|h|ll|l|L|q|j|z|t)?"
_WIDTH = r"(?:\d{1,3}|\*(?:\d{1,2}\$)?)?(?:\.(?:\d{1,3}|\*(?:\d{1,2}\$)?)?)?"
_BRACED = r"""
      \{\{\{[^{}\n]{1,200}\}\}\} | \{\{[^{}\n]{1,200}\}\} | \{%[^{}\n]{1,200}%\}
    | [$%\#]?\{(?:[\w$][\w.\[\]-]{0,80})?(?:![rsa])?(?::[^{}\s]{0,40})?\}
    | \{\s{0,9}\w{1,80}\s{0,9},\s{0,9}(?:number|date|time|spellout|ordinal|duration)[^{}\n]{0,80}\}
    | \$t\([^()\n]{1,200}\) | \$[A-Z][A-Z_0-9]{0,80}\$
    | \{\d{1,2}(?:,\ ?-?\d{1,3})?(?::[^{}\n]{1,40})?\} | %(?:\d{1,2}\$)?\#@[\w.]{1,80}@
"""
_NAMED = r"%\([^()\n]{1,80}\)[-+\#0]{0,4}\d{0,3}(?:\.\d{1,3})?l?[a-zA-Z]"
# Symfony's %name%, but not printf's %d%% or %dx%d.
_BETWEEN_PERCENTS = r"%[A-Za-z_][\w.]{1,60}%(?=%[A-Za-z_]\w{1,60}%|(?![\w%]))"
_OF_FRAMEWORKS = r"""
      %<\w{1,80}>[-+\#0]{0,4}\d{0,3}(?:\.\d{1,3})?[a-zA-Z] | %arg\b          # Ruby, Xcode
    | (?<![^\s(\["'“‘«>|/=\#]):[A-Za-z]\w{1,60}                            # Laravel
    | (?:^|\s?\|)\s?[\[\]](?:\d{1,9}|-Inf),\s?(?:\d{1,9}|\*|\+?Inf)[\[\]]   # its ranges
    | \|\s?\{\d{1,9}\}
    | (?<![\w$])\$[A-Za-z_]\w{1,60}\$? | __[a-z]\w{0,60}?__  # Dart, Chrome, i18next
    | @(?:\.\w{1,20})?:(?:\w{1,60}(?:\.\w{1,60}){0,9}) | \{'[^'\s]'\}     # Vue
"""

_ALWAYS = rf"{_BRACED} | {_NAMED} | [\0\ud800-\udfff]"
_POSITION = r"(?:\d{1,2}\$)?"

# In prose, "50% off" and "a%2Fb" are no placeholders, so only the common conversions count.
PROSE = re.compile(
    rf"""{_ALWAYS} | (?<![\w%])(?=%\w{{3}}){_BETWEEN_PERCENTS}
    | %\d{{1,2}}\$[-+0]?{_WIDTH}{_LENGTH}[a-zA-Z@]
    | (?<![\d%])%[-+0]?{_WIDTH}{_LENGTH}[sdifu@](?![a-zA-Z]) | (?<![\w%])%[1-9](?![\w$])""",
    re.VERBOSE,
)
SOFTWARE = re.compile(
    rf"""{_ALWAYS} | {_BETWEEN_PERCENTS} | {_OF_FRAMEWORKS}
    | %% | %[A-Z][A-Z_]{{2,40}}%? | (?<!\d)%L?[1-9](?![\d$.]|l?[sdifuxX]\b)
    | (?<!\d)%{_POSITION}[-+\#0_]{{0,5}}{_WIDTH}{_LENGTH}[a-zA-Z@] | (?<!\d)%[1-9]\d?""",
    re.VERBOSE,
)
# For strings that are known to go through printf, where even "% d" is a directive.
PRINTF = re.compile(
    rf"""{_ALWAYS} | %%
    | %{_POSITION}[-+\#0',\ ]{{0,5}}{_WIDTH}(?:<PRI\w{{1,20}}>|{_LENGTH}[a-zA-Z@])""",
    re.VERBOSE,
)
SHELL = re.compile(rf"{_ALWAYS} | \$[A-Za-z_]\w{{0,80}}", re.VERBOSE)
LISP = re.compile(rf"{_ALWAYS} | ~[\d,:@]{{0,10}}[A-Za-z%&~]", re.VERBOSE)
_TAG = re.compile(r"<(/?)([A-Za-z0-9][\w:.-]{0,40})(?:\s[^<>]{0,2000})?/?>|&#?\w{2,10};")
_VOID = frozenset({"br", "hr", "img", "input", "wbr"})


def protect(tokens: Iterable[Token], pattern: re.Pattern[str] = PROSE) -> list[Token]:
    """The tokens with a mark for each placeholder."""
    protected: list[Token] = []
    for token in join_text(tokens):
        if not isinstance(token, str):
            protected.append(token)
            continue
        position = 0
        for match in pattern.finditer(token):
            protected += [token[position : match.start()], placeholder(match[0])]
            position = match.end()
        protected.append(token[position:])
    return [token for token in protected if token != ""]


def placeholder(text: str) -> Mark:
    """A mark for text that is written as it stands. A plural form may well leave it out."""
    return Mark(text, placeholder=True, required=False, repeatable=True)


def protect_string(tokens: Sequence[Token], pattern: re.Pattern[str] = SOFTWARE) -> list[Token]:
    """The same for a software string, which may also hold ICU choices and HTML tags."""
    protected = icu.protect_syntax(join_text(tokens))
    # Tags in the text could overlap the pairs that are already there.
    has_pairs = any(isinstance(token, Close) for token in protected)
    return protect(protected if has_pairs else _protect_tags(protected), pattern)


def _protect_tags(tokens: list[Token]) -> list[Token]:
    pairing = Pairing()
    doubtful: set[Mark] = set()
    for token in tokens:
        if isinstance(token, str):
            _add_tags(token, pairing, doubtful)
        else:
            pairing.tokens.append(token)
    # "<file>" with no end tag is a word in a usage line.
    return [
        token.start if isinstance(token, Mark) and token in doubtful and not token.end else token
        for token in pairing.tokens
    ]


def _add_tags(text: str, pairing: Pairing, doubtful: set[Mark]) -> None:
    position = 0
    for match in _TAG.finditer(text):
        pairing.tokens.append(text[position : match.start()])
        position, mark = match.end(), placeholder(match[0])
        if not match[2] or match[0].endswith("/>") or match[2].lower() in _VOID:
            pairing.tokens.append(mark)
        elif match[1]:
            pairing.close(match[2], mark)
        else:
            pairing.open(match[2], mark)
            if "=" not in match[0]:
                doubtful.add(mark)
    pairing.tokens.append(text[position:])
