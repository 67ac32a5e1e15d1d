"""A computed verdict on each claim of the paper's sections 6 to 8.

Claims that quote a number are judged on the ranger alone.
"""

from .experiments import convergence_claims, requirement_claims
from .regulation import cap_claims, tax_claims
from .suppliers import disruption_claims, multisourcing_claims, sourcing_claims
from .table5 import case_study_claims

__all__ = [
    "cap_claims",
    "case_study_claims",
    "convergence_claims",
    "disruption_claims",
    "multisourcing_claims",
    "requirement_claims",
    "sourcing_claims",
    "tax_claims",
]
