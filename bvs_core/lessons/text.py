"""A lesson's Markdown, with {{live numbers}} and [[glossary terms]]."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..errors import listed, quoted
from ..formats import number
from .expressions import Expression, LookUp, Vocabulary
from .fields import LessonError, blaming
from .glossary import glossary, term_for

TERMS_ANCHOR = "terms"  # where a click on a term leads
_MARK = re.compile(r"\{\{([^{}]*)\}\}|\[\[([^\[\]]*)\]\]")
_FORMAT = re.compile(r",?\.\d[fg%]")
# Both can make a browser fetch an address.
_PICTURE = re.compile(r"!(?=\[)|(?:`{3}|~{3})(?=\s*mermaid)", re.IGNORECASE)
_MOST_NAMES = 12


class Number(NamedTuple):
    expression: Expression
    format: str


class Term(NamedTuple):
    term: str
    words: str


@dataclass(frozen=True)
class Text:
    parts: tuple[str | Number | Term, ...]

    @classmethod
    def read(cls, source: str, place: str, vocabulary: Vocabulary) -> "Text":
        parts: list[str | Number | Term] = []
        pieces = _MARK.split(source.strip())
        for words, braced, term in zip(
            pieces[::3], [*pieces[1::3], None], [*pieces[2::3], None], strict=True
        ):
            parts.append(_words(words, place))
            if braced is not None:
                parts.append(_number(braced, place, vocabulary))
            elif term is not None:
                name, _, shown = term.partition("|")
                with blaming(place):
                    parts.append(Term(term_for(name), shown or name))
        return cls(tuple(parts))

    @property
    def terms(self) -> set[str]:
        return {part.term for part in self.parts if isinstance(part, Term)}

    def markdown(self, look_up: LookUp, *, links: bool = True) -> str:
        """With `links`, a term shows its definition on hover and leads to it on a click."""
        pieces = []
        for part in self.parts:
            if isinstance(part, Number):
                pieces.append(_filled(part, look_up))
            elif isinstance(part, Term):
                title = glossary()[part.term].replace('"', "'")
                pieces.append(f'[{part.words}](#{TERMS_ANCHOR} "{title}")' if links else part.words)
            else:
                pieces.append(part)
        # Pieces that are harmless alone can join into a picture. A word joiner keeps them apart.
        return _PICTURE.sub("\\g<0>\u2060", "".join(pieces))


def _words(words: str, place: str) -> str:
    if _PICTURE.search(words):
        raise LessonError(place, "A lesson cannot hold images or diagrams. Use a chart.")
    if unclosed := re.search(r"(\{\{|\[\[).*", words):
        raise LessonError(place, f"The brackets at {quoted(unclosed[0])} are not closed.")
    return words


def _number(source: str, place: str, vocabulary: Vocabulary) -> Number:
    expression, colon, style = source.partition(":")
    if colon and not _FORMAT.fullmatch(style.strip()):
        raise LessonError(place, f"{quoted(style)} is not a format. Use one like .2f, .3g, .0% or ,.0f.")
    return Number(Expression.read(expression, place, vocabulary), style.strip())


def _filled(part: Number, look_up: LookUp) -> str:
    value = part.expression.value(look_up)
    if part.format and isinstance(value, str | tuple):
        source = quoted(part.expression.source)
        raise LessonError(part.expression.place, f"{source} is not a number, so it takes no format.")
    return written(value, part.format)


def written(value: Any, style: str = "") -> str:
    """Names as a list in words. A number, unless told, whole or to three figures."""
    if isinstance(value, tuple):
        return listed(value, _MOST_NAMES) or "none"
    if isinstance(value, str | bool):
        return value if isinstance(value, str) else str(value).lower()
    return number(value, style or (",.0f" if 100 <= abs(value) < 1e12 else ".3g"))
