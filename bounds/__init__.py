"""How many tests each theorem needs, and exactly how likely an error is. No float decides anything here."""

from cascadegt.bounds.budgets import EstimatorBudget, estimator_budget, lower_bound, paper_tests
from cascadegt.bounds.certified import Probability
from cascadegt.bounds.choice import design_tests
from cascadegt.bounds.errors import error, fewest_tests
from cascadegt.bounds.estimator import estimator_error
from cascadegt.bounds.ours import partition_bound, partition_tests, stratified_bound, stratified_tests
from cascadegt.bounds.stage_error import multi_stage_error
from cascadegt.bounds.stages import printed_stages, repaired_stage_size, repaired_stages

__all__ = [
    "EstimatorBudget",
    "Probability",
    "design_tests",
    "error",
    "estimator_budget",
    "estimator_error",
    "fewest_tests",
    "lower_bound",
    "multi_stage_error",
    "paper_tests",
    "partition_bound",
    "partition_tests",
    "printed_stages",
    "repaired_stage_size",
    "repaired_stages",
    "stratified_bound",
    "stratified_tests",
]
