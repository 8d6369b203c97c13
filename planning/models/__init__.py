"""What is stored."""

from planning.models.corrections import CorrectionRecord
from planning.models.editions import Edition, Reopening
from planning.models.follow_up import LastUpload, Reconsideration
from planning.models.forecast import CountedTerm, DayCounts, SetAside
from planning.models.history import Change
from planning.models.imports import Draft, SavedMapping, TakenValues
from planning.models.institute import Institute
from planning.models.merging import MergeDecision, RunMerges
from planning.models.people import User
from planning.models.review_list import Agreement, ClassRequest, Letter, Review
from planning.models.runs import Adoption, Run, RunFront, RunInputs, StudentPlans
from planning.models.scenarios import Scenario
from planning.models.sections import SectionRecord
from planning.models.semesters import Bound, Classification, Semester
from planning.models.teachers import TeacherRecord

__all__ = [
    "Adoption",
    "Agreement",
    "Bound",
    "Change",
    "ClassRequest",
    "Classification",
    "CorrectionRecord",
    "CountedTerm",
    "DayCounts",
    "Draft",
    "Edition",
    "Institute",
    "LastUpload",
    "Letter",
    "MergeDecision",
    "Reconsideration",
    "Reopening",
    "Review",
    "Run",
    "RunFront",
    "RunInputs",
    "RunMerges",
    "SavedMapping",
    "Scenario",
    "SectionRecord",
    "Semester",
    "SetAside",
    "StudentPlans",
    "TakenValues",
    "TeacherRecord",
    "User",
]
