"""The registry's own words: Markdown, as HTML."""

from markdown_it import MarkdownIt
from markupsafe import Markup

_LAST_LEVEL = 6


def markdown(text: str, top_level: int) -> Markup:
    """Its highest heading gets ``top_level``, so that it fits under the heading above the text."""
    # A picture would be fetched from elsewhere, and the report must open with no network.
    reader = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
    tokens = reader.parse(text)
    headings = [token for token in tokens if token.type in ("heading_open", "heading_close")]
    levels = sorted({token.tag for token in headings})
    for token in headings:
        token.tag = f"h{min(top_level + levels.index(token.tag), _LAST_LEVEL)}"
    html: str = reader.renderer.render(tokens, reader.options, {})
    html = html.replace("<table>", '<div class="scroll" tabindex="0"><table>')
    return Markup(html.replace("</table>", "</table></div>"))
