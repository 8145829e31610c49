"""Give headings the ids that Jupyter gives them, and make each link and picture of a lesson work on the site."""

import base64
import posixpath
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from urllib.parse import quote, unquote

from bs4 import Tag
from nbformat import NotebookNode

from pcalab.exercises.machinery.answers import plain
from pcalab.files.links import path_in

HEADINGS = "h1, h2, h3, h4, h5, h6"
EMBEDS = ":is(img, video, audio, source, iframe, embed)[src]"
ELSEWHERE = re.compile(r"[a-zA-Z][\w+.-]*:|//")  # an address with a scheme or a host
PAGES_OF_THE_SITE = re.compile(r"index\.html$|(pictures|live)/.*\.html$")
ATTACHMENT = "attachment:"


@dataclass(frozen=True)
class Site:
    ids: Mapping[str, Collection[str]]  # for each published lesson, the places that a link can name
    files: Collection[str]  # those that may be published


def name_headings(texts: Iterable[Tag]) -> list[str]:
    """Return every id in these texts of one lesson. Of equal headings, the first keeps the id, as links go there."""
    ids: list[str] = []
    for text in texts:
        ids += [str(each.get("id") or each["name"]) for each in text.select("[id], a[name]")]
        for heading in text.select(HEADINGS):
            name = heading.get_text().strip().replace(" ", "-")
            if heading.get("id") == name:
                continue
            names = [name, *(f"{name}-{count + 1}" for count in range(len(ids)))]
            ids.append(next(each for each in names if each not in ids))
            if heading.has_attr("id"):  # The author's own id stays too.
                heading.insert(0, Tag(name="span", attrs={"id": ids[-1]}))
            else:
                heading["id"] = ids[-1]
    return ids


def place_for(fragment: str, ids: Collection[str]) -> str | None:
    """Other programs spell the id of "The data" as the-data. Such a spelling counts if it fits only one id."""
    for spelling in (unquote(fragment), fragment):
        if spelling in ids:
            return spelling
    alike = {each for each in ids if plain(each) == plain(unquote(fragment))}
    return alike.pop() if len(alike) == 1 else None


def lesson_at(path: str) -> str | None:
    """Return the name of the notebook or page, without its suffix, if the path leads into the lessons' folder."""
    folder, name = posixpath.split(posixpath.normpath(posixpath.join("/notebooks", path)))
    stem, suffix = posixpath.splitext(name)
    return stem if folder in ("/notebooks", "/") and suffix in (".ipynb", ".html") else None


def mend_link(link: Tag, stem: str, site: Site) -> str | None:
    """Point the link at its place on the site. If there is none, leave only its text. Return what was missing."""
    address = str(link["href"]).strip()
    path, fragment = path_in(address), address.partition("#")[2]
    if ELSEWHERE.match(address) or path in site.files or PAGES_OF_THE_SITE.match(path):
        return None
    target = lesson_at(path) if path else stem
    if target is None or target not in site.ids:
        link.unwrap()
        return path
    page = f"{quote(target)}.html" if path else ""
    place = place_for(fragment, site.ids[target]) if fragment else ""
    if place is not None:
        link["href"] = f"{page}#{quote(place)}" if place or not page else page
        return None
    if target == stem:
        link.unwrap()
    else:
        link["href"] = page
    return f"{path}#{unquote(fragment)}"


def pasted(address: str, cell: NotebookNode) -> str | None:
    """Return the data: address of a file that is attached to this cell."""
    name, attachments = address.removeprefix(ATTACHMENT), cell.get("attachments") or {}
    bundle = attachments.get(name) or attachments.get(unquote(name)) or {}
    for kind, encoded in bundle.items():
        if encoded.lstrip().startswith("<"):  # An SVG may be stored as text.
            encoded = base64.b64encode(encoded.encode()).decode()
        return f"data:{kind};base64,{''.join(encoded.split())}"
    return None


def mend_links(text: Tag, cell: NotebookNode, stem: str, site: Site) -> list[str]:
    """Return the addresses that lead nowhere."""
    missing = []
    for link in text.select("a[href]"):
        address = str(link["href"])
        if not address.startswith(ATTACHMENT):
            missing.append(mend_link(link, stem, site))
        elif data := pasted(address, cell):  # A browser saves a data: address, but does not go to it.
            link.attrs |= {"href": data, "download": unquote(address.removeprefix(ATTACHMENT))}
        else:
            link.unwrap()
            missing.append(address)
    return [address for address in missing if address]


def mend_pictures(text: Tag, cell: NotebookNode, site: Site) -> list[str]:
    """Put each pasted picture into the page. Return the addresses of the pictures that are missing."""
    missing = []
    for picture in text.select(EMBEDS):
        address = str(picture["src"]).strip()
        path = path_in(address)
        if address.startswith(ATTACHMENT):
            picture["src"] = pasted(address, cell) or ""
            is_there = bool(picture["src"])
        else:
            is_there = bool(not path or ELSEWHERE.match(address) or PAGES_OF_THE_SITE.match(path) or path in site.files)
        if not is_there:
            missing.append(unquote(address))
    return missing


def move_one_folder_down(text: Tag, stem: str) -> None:
    """Keep the links and pictures of a lesson's text working on a page in pictures/."""
    for attribute in ("href", "src"):
        for tag in text.select(f"[{attribute}]"):
            address = str(tag[attribute])
            if not ELSEWHERE.match(address):
                page = f"{quote(stem)}.html" if address.startswith("#") else ""
                tag[attribute] = f"../{page}{address}"
