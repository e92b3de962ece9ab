"""The manual as web pages, which a browser shows where Markdown would be a wall of signs."""

import os
import shutil
from html import escape
from pathlib import Path
from urllib.parse import urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.anchors import anchors_plugin

from scripts.bundling import ROOT

PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ font: 16px/1.55 system-ui, sans-serif; max-width: 56rem; margin: auto; padding: 1rem; }}
img {{ max-width: 100%; }}
pre {{ background: #8882; padding: .8rem; overflow-x: auto; }}
table {{ border-collapse: collapse; }}
th, td {{ border: 1px solid #8886; padding: .3rem .6rem; text-align: left; vertical-align: top; }}
</style>
{home}{body}</html>
"""
HOME = Path("README.md")
ADDRESSES = {"link_open": "href", "image": "src"}


def write_manual(folder: Path) -> None:
    """The README and every file that can be reached from it, laid out as in the repository."""
    markdown = MarkdownIt("commonmark").enable("table").use(anchors_plugin, max_level=6)
    waiting, seen = [HOME], {HOME}
    while waiting:
        source = waiting.pop()
        target = folder / _published(source)
        target.parent.mkdir(parents=True, exist_ok=True)
        if source.suffix != ".md":
            shutil.copyfile(ROOT / source, target)
            continue
        tokens = markdown.parse((ROOT / source).read_text(encoding="utf-8"))
        linked = _follow_links(tokens, source)
        waiting += linked - seen
        seen |= linked
        page = PAGE.format(
            title=escape(tokens[1].content),
            home="" if source == HOME else f'<a href="{_address(HOME, source)}">Contents</a>\n',
            body=markdown.renderer.render(tokens, markdown.options, {}),
        )
        target.write_text(page, encoding="utf-8")


def _follow_links(tokens: list[Token], page: Path) -> set[Path]:
    """Points each local link at the published file, and returns the sources."""
    linked = set()
    for token in (child for each in tokens for child in each.children or ()):
        if attribute := ADDRESSES.get(token.type):
            address = urlsplit(str(token.attrs[attribute]))
            if address.path and not address.scheme:
                source = Path(os.path.normpath(page.parent / address.path))
                token.attrs[attribute] = address._replace(path=_address(source, page)).geturl()
                linked.add(source)
    return linked


def _published(source: Path) -> Path:
    if source.name == HOME.name:
        return source.with_name("index.html")
    return source.with_suffix({".md": ".html", "": ".txt"}.get(source.suffix, source.suffix))


def _address(source: Path, page: Path) -> str:
    return Path(os.path.relpath(_published(source), page.parent)).as_posix()
