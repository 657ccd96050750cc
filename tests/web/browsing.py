"""A steward without a browser: reads the pages and sends their own forms, as a browser without scripts would."""

from contextlib import contextmanager

from fastapi.testclient import TestClient
from lxml import html

from tickbook.web.access import Access
from tickbook.web.app import create_app

HOME = "http://127.0.0.1:8000"


class Page:
    def __init__(self, client, response):
        self.client, self.response, self.status = client, response, response.status_code
        self.tree = html.fromstring(response.text)

    def texts(self, selector):
        return [" ".join(each.text_content().split()) for each in self.tree.cssselect(selector)]

    def text(self, selector="main"):
        return " ".join(self.texts(selector))

    def follow(self, selector, containing=""):
        link = next(each for each in self.tree.cssselect(selector) if containing in each.text_content())
        return visit(self.client, link.get("href"))

    def submit(self, selector, files=None, **typed):
        """Only what the form has can be typed, so a test fails when a page lacks a field."""
        form = self.tree.cssselect(selector)[0]
        assert set(typed) <= set(form.inputs.keys())
        data = [(name, value) for name, value in form.form_values() if name not in typed]
        fields = {name: [value for other, value in data if other == name] for name, _ in data} | typed
        return Page(self.client, self.client.post(form.action, data=fields, files=files))


def visit(client, address, **query):
    return Page(client, client.get(address, params=query or None))


def upload(client, name, data, **typed):
    return visit(client, "/upload").submit("main form", files={"files": (name, data)}, **typed)


@contextmanager
def serving(store, access=None):
    with TestClient(create_app(store, access or Access(), "steward-a"), base_url=HOME) as client:
        yield client
