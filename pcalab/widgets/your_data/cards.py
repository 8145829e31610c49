"""Questions, errors and remarks, each with a button for every remedy."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets

from pcalab.tables.messages import Message, Remedy
from pcalab.widgets.your_data import panes


class Cards(ipywidgets.VBox):
    children: Any

    def __init__(self, answer: Callable[[Remedy], None], control_names: Mapping[str, str]) -> None:
        super().__init__()
        self.answer, self.control_names = answer, control_names
        self.shown: Sequence[Message | Exception] = ()
        self.buttons: list[Any] = []
        self.value = ""  # as HTML, for the still

    def show(self, messages: Sequence[Message | Exception]) -> None:
        if list(messages) == list(self.shown):
            return
        old, self.shown, self.buttons, self.value = [*self.buttons, *self.children], messages, [], ""
        self.children = [part for message in messages for part in self.card(message)]
        for widget in old:
            widget.layout.close()
            widget.close()

    def card(self, message: Message | Exception) -> list[Any]:
        remedies = message.remedies if isinstance(message, Message) else ()
        ready = [each for each in remedies if ... not in each.settings.values()]
        hints = [
            f"{each.meaning}: see {self.control_names.get(name, 'Other settings')}."
            for each in remedies
            if each not in ready
            for name in each.settings
        ]
        text = panes.card(message, hints)
        self.value += text
        buttons = [self.button(each) for each in ready]
        self.buttons += buttons
        return [ipywidgets.HTML(text), *([ipywidgets.Box(buttons).add_class("pcalab-answers")] if buttons else [])]

    def button(self, remedy: Remedy) -> Any:
        button = ipywidgets.Button(description=remedy.meaning, layout={"width": "auto", "height": "auto"})
        button.on_click(lambda _: self.answer(remedy))
        return button
