"""What is stored."""

from planning.models.follow_up import LastUpload, Reconsideration
from planning.models.history import Change
from planning.models.imports import Draft, SavedMapping
from planning.models.institute import Institute
from planning.models.merging import MergeDecision, RunMerges
from planning.models.people import User
from planning.models.runs import Adoption, Run, RunFront, RunInputs, StudentPlans
from planning.models.scenarios import Scenario
from planning.models.sections import CourseRecord
from planning.models.semesters import Bound, Classification, Semester
from planning.models.teachers import TeacherRecord

__all__ = [
    "Adoption",
    "Bound",
    "Change",
    "Classification",
    "CourseRecord",
    "Draft",
    "Institute",
    "LastUpload",
    "MergeDecision",
    "Reconsideration",
    "Run",
    "RunFront",
    "RunInputs",
    "RunMerges",
    "SavedMapping",
    "Scenario",
    "Semester",
    "StudentPlans",
    "TeacherRecord",
    "User",
]
