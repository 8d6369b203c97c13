"""Stored semesters, and forms as a browser would send them."""

import html
import re
from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile

from planning.models import Run
from planning.services.editing.semesters import after_edit
from planning.services.example import fitted_semester, store_semester
from planning.services.merges.decisions import write_applied
from planning.services.plans.runs import request_run
from planning.services.queue.execution import execute_run


def example_semester(user, name="Autumn"):
    return store_semester(name=name, inputs=fitted_semester(), user=user)


def finished_run(semester, user):
    run = request_run(semester=semester, user=user)
    execute_run(run.pk)
    return Run.objects.get(pk=run.pk)


def text_of(response):
    page = re.sub(r"<script.*?</script>", "", response.content.decode(), flags=re.DOTALL)
    page = re.sub(r"</?(b|bdi|a)\b[^>]*>", "", page)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page)).split())


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self._select, self._textarea = {}, None, None

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        name = attributes.get("name")
        if tag == "input" and name:
            if attributes.get("type") in ("checkbox", "radio"):
                if "checked" in attributes:
                    self.values.setdefault(name, []).append(attributes.get("value", "on"))
            elif name == "row":
                self.values.setdefault(name, []).append(attributes["value"])
            elif attributes.get("type") not in ("file", "submit"):
                self.values[name] = attributes.get("value", "")
        elif tag == "select":
            self._select = name
        elif tag == "option" and (self._select not in self.values or "selected" in attributes):
            self.values[self._select] = attributes["value"]
        elif tag == "textarea":
            self._textarea, self.values[name] = name, ""

    def handle_data(self, data):
        if self._textarea:
            self.values[self._textarea] += data.removeprefix("\n").replace("\n", "\r\n")

    def handle_endtag(self, tag):
        self._textarea = None


def fields_of(response):
    parser = _Fields()
    parser.feed(response.content.decode())
    return parser.values


def submit(web, page, changes=None, to=None):
    """Post a page's fields, with changes. A change to None unticks a box."""
    fields = {name: value for name, value in (fields_of(page) | (changes or {})).items() if value is not None}
    return web.post(to or page.request["PATH_INFO"], fields, follow=True)


def edit(web, url, changes=None):
    return submit(web, web.get(url), changes)


def upload(web, content, semester=None, file_name="courses.csv", **settings):
    url = f"/semesters/{semester.pk}/upload/" if semester else "/upload/"
    return edit(web, url, {"file": SimpleUploadedFile(file_name, content), **settings})


def confirm(web, review):
    return submit(web, review, to=review.request["PATH_INFO"].replace("/review/", "/confirm/"))


def apply_action(*, semester, action, judged_by, user):
    """One merge or closing, without a front."""
    write_applied(semester, semester.load_situation(), [action], judged_by, user)
    after_edit(semester)
    assert action in semester.load_situation().applied
