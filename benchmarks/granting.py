"""Granting many requests at once. The semester is locked for the whole of the time that is given."""

import argparse
import os
import random
import tempfile
import time
from itertools import cycle
from pathlib import Path

import django

from benchmarks.listings import MATCHES, SECTIONS, synthetic_listing
from benchmarks.report import print_machine, print_table
from scripts.harness.client import Client
from scripts.harness.processes import Server, clean_environment


def upload(folder: str, content: bytes) -> None:
    with Server(clean_environment(CVPWEB_DATA_DIR=folder, CVPWEB_PROCESSES=1)) as server:
        client = Client(server.url)
        client.create_administrator(server.setup_path)
        review = client.post(client.start_upload("Listing", content).path, MATCHES)
        client.post(review.path, {"all_problems_out": ""})
        client.confirm_upload(client.get(review.path)).find("(courses were saved)")


def grant(count: int) -> list[object]:
    """Requests to keep, for other sessions and to close take turns."""
    from planning.domain.review_list.wishes import Wish, WishKind
    from planning.models import Semester, User
    from planning.services.plans.runs import request_run
    from planning.services.queue.execution import execute_run
    from planning.services.review_list import answers, deciding
    from planning.services.review_list.listing import ReviewList
    from planning.services.site.institute import switch_review

    semester, user = Semester.objects.get(), User.objects.get()
    switch_review(on=True, user=user)
    execute_run(request_run(semester=semester, user=user).pk)
    single = [one for one in ReviewList(semester).preview.proposals.values() if one.member.may_go]
    kinds = cycle([(WishKind.KEEP, None), (WishKind.SESSIONS, 15), (WishKind.CLOSE, None)])
    for proposal, kind in zip(random.Random(1).sample(single, count), kinds, strict=False):
        answers.make_request(semester=semester, wish=Wish(proposal.member.id, *kind), reason="Needed", user=user)

    started, listed = time.perf_counter(), ReviewList(semester)
    seen = {one.pk: deciding.assess(listed, one, user).token for one in listed.requests}
    priced = time.perf_counter()
    decided = deciding.decide(semester=semester, seen=seen, state=deciding.State.GRANTED, user=user)
    assert len(decided.done) == count, decided.left
    return [count, f"{priced - started:.1f} s", f"{time.perf_counter() - priced:.1f} s"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--file", type=Path, help="a real listing with the headers of the synthetic one")
    parser.add_argument("--requests", type=int, default=25)
    options = parser.parse_args()
    print_machine()
    with tempfile.TemporaryDirectory() as folder:
        upload(folder, options.file.read_bytes() if options.file else synthetic_listing(SECTIONS))
        os.environ.update(CVPWEB_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="cvpweb.settings")
        django.setup()
        print_table(["Requests", "Pricing the queue", "Granting"], [grant(options.requests)])


if __name__ == "__main__":
    main()
