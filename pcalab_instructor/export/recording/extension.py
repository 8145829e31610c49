"""An IPython extension. In a lesson's kernel, it makes whatever is displayed fit for a page."""

import inspect
from dataclasses import asdict, replace
from typing import Any

from IPython.display import HTML, display
from ipywidgets import interactive
from markupsafe import Markup
from matplotlib.figure import Figure

from pcalab.exercises import Feedback
from pcalab.plots.picture import Picture, show
from pcalab.still import STILL
from pcalab.widgets.glass import GlassBox
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.shell import Shell
from pcalab_instructor.export.listing import listing_of
from pcalab_instructor.export.recording.exhibit import EXHIBITS, QUESTION, Exhibit
from pcalab_instructor.export.recording.glass import record_glass
from pcalab_instructor.export.recording.pictures import (
    reaches_outside,
    record_figure,
    record_widget,
    record_with_margins,
)
from pcalab_instructor.export.recording.questions import form_for

Bundle = dict[str, Any]


def exhibits_in(widget: Any) -> list[Exhibit]:
    if not isinstance(widget, Shell):
        return [exhibit for child in getattr(widget, "children", ()) for exhibit in exhibits_in(child)]
    picture = widget.picture_for_still()
    still = widget.still(picture._repr_mimebundle_()[0]["text/html"] if picture else Markup())
    if isinstance(widget, Explorer) and picture:
        return [record_widget(widget, still)]
    return [record_glass(widget, still) if isinstance(widget, GlassBox) else Exhibit("still", still)]


def box_bundle(box: Any) -> Bundle:
    exhibits = exhibits_in(box)
    if isinstance(box, interactive):
        display(HTML(Markup("<p><em>{}</em></p>").format(STILL)))
    return {EXHIBITS: list(map(asdict, exhibits))} if exhibits else box._repr_mimebundle_()


def picture_bundle(picture: Picture) -> Bundle:
    return {EXHIBITS: [asdict(record_figure(picture))]}


def figure_bundle(figure: Figure) -> Bundle:
    labels = [text for ax in figure.axes for text in (ax.get_title(), ax.get_ylabel(), ax.get_xlabel()) if text]
    alt = f"A figure: {', '.join(labels) or 'without labels'}"
    exhibit = record_with_margins(figure, alt) if reaches_outside(figure) else record_figure(show(figure, alt))
    return {EXHIBITS: [asdict(exhibit)]}


def feedback_bundle(feedback: Feedback) -> Bundle:
    if feedback.verdict.status != "untouched":
        return {"text/html": feedback._repr_html_()}
    invitation = replace(feedback.verdict, headline="Work it out before you unfold the hints.")
    hints = Feedback(invitation, feedback.exercise)._repr_html_()
    return {QUESTION: {"form": form_for(feedback.exercise), "hints": hints}}


def load_ipython_extension(shell: Any) -> None:
    def show_source(name: str) -> None:
        display(HTML(listing_of(inspect.getsource(shell.ev(name)))))

    formats = shell.display_formatter.mimebundle_formatter
    formats.for_type_by_name("ipywidgets.widgets.widget_box", "Box", box_bundle)
    formats.for_type(Picture, picture_bundle)
    formats.for_type(Figure, figure_bundle)
    formats.for_type(Feedback, feedback_bundle)
    shell.register_magic_function(show_source, magic_name="pinfo2")  # what `name??` calls
