"""A lesson's Markdown as HTML, with its formulas as MathML. Whatever else looks like markup stays text."""

import html
import re
from functools import cache, lru_cache
from typing import Any
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

# The converter can also write links and styles, and does not escape text.
_TAG = re.compile(
    r"m(ath|i|n|o|text|space|row|frac|sqrt|root|sub|sup|subsup|under|over|underover|table|tr|td|style)"
)
_ATTRIBUTE = re.compile(
    r"display(style)?|mathvariant|stretchy|fence|form|accent|linethickness|width|[lr]space|columnalign"
)


def _written(node: Element) -> str:
    tag = node.tag if _TAG.fullmatch(node.tag) else "mrow"
    kept = (f' {name}="{html.escape(value)}"' for name, value in node.items() if _ATTRIBUTE.fullmatch(name))
    inside = html.escape(html.unescape(node.text or "")) + "".join(map(_written, node))
    return f"<{tag}{''.join(kept)}>{inside}</{tag}>"


@lru_cache(maxsize=1024)
def _formula(source: str, display: bool) -> str:
    known = source.replace("{aligned}", "{align*}")
    try:
        return _written(convert_to_element(known, display="block" if display else "inline"))
    except Exception:  # it has many kinds of error, with no base of their own
        return f"<code>{html.escape(source)}</code>"


@cache
def _parser() -> MarkdownIt:
    def formula(source: str, options: dict[str, Any]) -> str:
        return _formula(source, options["display_mode"])

    parser = MarkdownIt("js-default").disable("image")
    return parser.use(dollarmath_plugin, allow_labels=False, double_inline=True, renderer=formula)


def as_html(markdown: str) -> str:
    return _parser().render(markdown)


def as_inline_html(markdown: str) -> str:
    return _parser().renderInline(markdown)
