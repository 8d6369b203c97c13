"""A small semester under review, with a planner of a department, a dean and the institute's approver."""

from decimal import Decimal

from django.test import Client
from django.urls import reverse

from planning.domain.merging.case import Action
from planning.domain.model.inputs import Inputs
from planning.domain.review_list.wishes import Wish, WishKind
from planning.models import Semester, User
from planning.services.editing.semesters import after_edit
from planning.services.example import store_semester
from planning.services.review_list import answers, deciding
from planning.services.review_list.listing import ReviewList
from planning.services.site.institute import switch_review
from tests.support.merging import section
from tests.support.site import apply_action, finished_run


class Reviewed:
    """Every small class has a full term of 16 sessions at 150 each, and each student brings 300.

    KIT-A is merged into KIT-B. MOS-A has nowhere to go but a section of Law.
    """

    def __init__(self, user):
        self.admin = user
        crafts = {"department": "Crafts", "sessions": 16}
        sections = [
            section("KIT-A", 2, **crafts),
            section("KIT-B", 3, **crafts),
            section("KIT-C", 12, **crafts),
            section("MOS-A", 4, **crafts),
            section("MOS-B", 12, department="Law", sessions=16),
            section("LAW-A", 5, department="Law", sessions=16),
        ]
        self.id = store_semester(name="Autumn", inputs=Inputs(()), user=user, sections=sections).pk
        after_edit(self.semester)
        self.run = finished_run(self.semester, user)
        action = Action(self.class_id("KIT-A"), self.class_id("KIT-B"))
        apply_action(semester=self.semester, action=action, judged_by=self.listed.plan.by_group, user=user)
        switch_review(on=True, user=user)
        self.head = self._person("head", is_planner=True, departments=["Crafts"])
        self.dean = self._person("dean", is_approver=True, departments=["Crafts"])
        self.deputy = self._person("deputy", is_approver=True)

    def _person(self, name, **roles):
        return User.objects.create(username=name, email=f"{name}@example.edu", **roles)

    @property
    def semester(self):
        return Semester.objects.get(pk=self.id)

    @property
    def listed(self):
        return ReviewList(self.semester)

    def class_id(self, name):
        return self.semester.records.get(name=name).pk

    def state(self, name):
        return self.listed.classes[self.class_id(name)].state

    def url(self, route, name=None):
        return reverse(route, args=[self.id, *([self.class_id(name)] if name else [])])

    def request(self, name, kind, sessions=None, host=None, user=None):
        wish = Wish(self.class_id(name), WishKind(kind), sessions, host and self.class_id(host))
        return answers.make_request(semester=self.semester, wish=wish, reason="Needed", user=user or self.head)

    def seen(self, *requests, user=None):
        return {one.pk: deciding.assess(self.listed, one, user or self.deputy).token for one in requests}

    def decide(self, *requests, state="granted", note="", user=None, seen=None):
        user = user or self.deputy
        seen = seen or self.seen(*requests, user=user)
        return deciding.decide(semester=self.semester, seen=seen, state=deciding.State(state), note=note, user=user)

    @property
    def profit(self) -> Decimal:
        return self.listed.preview.totals.profit


def logged_in(person):
    client = Client()
    client.force_login(person)
    return client


def make_requests(semester, user):
    """In the marked semester: of each department, one request that is granted and some that are open."""
    switch_review(on=True, user=user)

    def request(name, kind, sessions=None, host=None):
        ids = dict(semester.records.values_list("name", "pk"))
        wish = Wish(ids[name], WishKind(kind), sessions, ids.get(host))
        return answers.make_request(semester=semester, wish=wish, reason=f"For {name}", user=user)

    granted = request("Ownclass 2", "keep"), request("Zqxjvkwclass 6", "keep")
    seen = {one.pk: deciding.assess(ReviewList(semester), one, user).token for one in granted}
    assert not deciding.decide(semester=semester, seen=seen, state=deciding.State.GRANTED, user=user).left
    request("Ownclass 1", "merge", host="Ownclass 4")
    request("Ownclass 3", "sessions", 2)
    request("Zqxjvkwclass 5", "merge", host="Zqxjvkwclass 9")
    request("Zqxjvkwclass 10", "close")
