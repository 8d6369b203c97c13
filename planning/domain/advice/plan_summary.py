"""The sentences and figures that describe one plan of a run. Each part is worked out when first used."""

from dataclasses import dataclass

from planning.domain.advice import choosing, sentences, trade
from planning.domain.advice.distance import distance_from_front
from planning.domain.advice.exceptions import ExceptionCost, exception_costs, exceptions_summary
from planning.domain.advice.taught import Teaching, teaching_of
from planning.domain.common.cached import cached_property
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import Problem


@dataclass(frozen=True)
class PlanSummary:
    plan: Plan
    front: Front
    problem: Problem
    inputs: Inputs

    @cached_property
    def teaching(self) -> Teaching:
        return teaching_of(self.plan, self.inputs)

    @cached_property
    def trade(self) -> str:
        return trade.trade_in_teaching(self.plan, self.front, self.inputs)

    @cached_property
    def headline(self) -> str:
        """The same trade in the run's own count."""
        return trade.trade_as_counted(self.plan, self.front, self.inputs)

    @property
    def in_all(self) -> str:
        return trade.teaching_in_all(self.teaching)

    @property
    def on_the_chart(self) -> str:
        return trade.on_the_chart(self.plan, self.teaching, self.inputs)

    @property
    def outside_the_count(self) -> str:
        return trade.outside_the_count(self.plan, self.teaching, self.inputs)

    @property
    def next_step(self) -> str:
        """Empty for a typed plan, which has no neighbour."""
        if self.plan.typed:
            return ""
        return sentences.next_session(choosing.next_step(self.problem, self.front, self.plan), self.inputs)

    @cached_property
    def assessment(self) -> choosing.Assessment:
        return choosing.assess(self.problem, self.front, self.plan.by_group)

    @property
    def distance(self) -> list[str]:
        """Empty for a plan of the front."""
        return distance_from_front(self.assessment, self.front, self.inputs) if self.plan.typed else []

    @property
    def broken(self) -> list[str]:
        return self.assessment.broken if self.plan.typed else []

    @cached_property
    def exceptions(self) -> list[ExceptionCost]:
        return exception_costs(self.plan, self.inputs) if self.problem.excepted else []

    @property
    def exceptions_summary(self) -> str:
        return exceptions_summary(self.exceptions, self.inputs.currency)
