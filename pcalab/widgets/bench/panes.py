"""What the workbench says, as HTML. Every name and message in it stays text."""

import base64
import html
import io
import re
from collections.abc import Iterable

import pandas as pd
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from pcalab.plots.picture import Picture
from pcalab.tables import Table

MORE = ", under More reading options"
VALUE = r'(?:\{.*?\}|\[.*?\]|"[^"]*"|False)?'
# The reader speaks of its arguments. Here the same advice names the controls.
CONTROLS = {
    r'Pass decimal="\." for the first or decimal=","': f"Set Decimal{MORE}, to point for the first or to comma",
    r"Choose one, as sheet=.*": "Choose one under Sheet.",
    r"[Pp]ass sheet=.*": "Choose one under Sheet.",
    r"pass transpose=True": "tick Samples are in columns",
    r'pass blanks="zero"': "set Blanks are to zero",
    r'pass missing=\["(.*?)"\]': rf"type \1 in Gap codes{MORE}",
    r'pass negatives="limits"': f"set Negatives are to 'below a limit'{MORE}",
    r'pass totals="keep"': f"set Totals and summaries to keep{MORE}",
    r"If (it numbers the rows|so), pass labels=": r"If \1, choose it under Leave out variables",
    r"pass leave_out=": "choose them under Leave out samples or Leave out variables",
    r"\bheader=False": "Line of names 'none'",
    r"\bheader=(\d+)": r"Line of names \1",
    r"\blast_line=(\d+)": r"Last line \1",
    r"\bheader=": "Line of names",
    r"\bseparator=": "Separator",
    r"\btotals=": "Totals and summaries",
    rf"\b((?:encoding|row_names|variables|labels|codes|spread)={VALUE})": r"\1 in Other settings",
    r"\bPass (?=[A-Z]|\w+=)": "Under More reading options, try ",
    r"\bpass (?=[A-Z]|\w+=)": "try ",
}


def in_the_controls_words(sentence: str) -> str:
    for argument, control in CONTROLS.items():
        sentence = re.sub(argument, control, sentence)
    return sentence


def bullets(sentences: Iterable[str], style: str = "") -> str:
    items = "".join(f"<li>{html.escape(in_the_controls_words(sentence))}</li>" for sentence in sentences)
    return f'<ul class="{style}">{items}</ul>' if items else ""


def failure(error: Exception) -> str:
    kind = "" if isinstance(error, ValueError) else f"{type(error).__name__}: "
    return bullets([f"{kind}{error}"], "pcalab-stop")


def heading(name: str, table: Table | None, news: str) -> str:
    size = "" if table is None else ": {:,} samples of {:,} variables.".format(*table.data.shape)
    return f"<b>{html.escape(name)}</b>{size} {html.escape(news)}"


def preview(table: Table) -> str:
    corner = pd.concat([table.data.iloc[:4, :7], table.labels.iloc[:4, :3]], axis=1)
    cells = corner.to_html(border=0, na_rep="(gap)", float_format="{:g}".format, index_names=False)
    notes = bullets(note for note in table.notes if note not in table.doubts)
    return f"<h3>The table as it was read</h3>{cells.replace('<th></th>', '<td></td>')}{notes}"


def code(title: str, text: str) -> str:
    return f'<h3>{title}</h3><pre tabindex="0">{html.escape(text)}</pre>'


def drawn(figure: Figure, alt: str) -> Picture:
    figure.set_dpi(150)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return Picture(Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba()).convert("RGB"), alt)


def image(picture: Picture) -> str:
    file = io.BytesIO()
    picture.image.save(file, "jpeg", quality=93, subsampling=0)  # Several times quicker to encode than PNG.
    source = f"data:image/jpeg;base64,{base64.b64encode(file.getvalue()).decode()}"
    return f'<img src="{source}" alt="{html.escape(picture.alt)}" width="{picture.width}">'
