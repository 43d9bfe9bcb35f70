"""What happens when the check refuses an answer, or doubts it. An ordinary LP never comes here.

Claims are tried from cheap to dear. Each goes to the check, and if that is not satisfied, through a
few precise pivots from its basis and to the check again.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from lpwarm.check import Checked, Refused, verify
from lpwarm.check.rays import certificate
from lpwarm.engine.job import Job
from lpwarm.model import policy
from lpwarm.model.answer import Answer
from lpwarm.model.basis import Basis, slack_basis
from lpwarm.model.errors import Breakdown, InputError
from lpwarm.model.problem import Problem, size
from lpwarm.model.results import Status
from lpwarm.repair import precise, resolves
from lpwarm.repair.pivots import Limits, Pivots

_Claim = Callable[[], Answer | Basis]

_AS_IT_STANDS, _LOOK = Limits(0, most_infeasibilities=0), Limits(20, needs_infeasibility=True)
"""For a basis that may only need less rounding, and for one whose answer has passed."""

_REPAIR, _LAST_RESORT = Limits(20, most_infeasibilities=100), Limits(200)
"""For as long as a cold solve is still to come, and after it."""

_FEW_PIVOTS, _ROWS_PER_PIVOT = 20, 20
"""Repair that takes more pivots than these two allow together has replaced the start. That only
chooses the words of the report."""


def checked(problem: Problem, answer: Answer, job: Job) -> Checked:
    """``answer``, or a better one near to it, once it has passed the check. Else ``Breakdown``."""
    with job.stage("check"):
        try:
            found = verify(problem, answer, job.settings)
        except Refused as refusal:
            return _after_refusal(problem, answer, job, refusal)
        return _after_doubt(problem, found, job) if found.doubtful else found


def if_it_passes(problem: Problem, answer: Answer, job: Job, near: float = 0.0) -> Checked | None:
    """The same, but for an answer that the check refuses and that is not ``near`` enough."""
    with job.stage("check"):
        try:
            found = verify(problem, answer, job.settings)
        except Refused as refusal:
            if refusal.violation < near:
                with suppress(Breakdown):
                    return _after_refusal(problem, answer, job, refusal)
            return None
        return _after_doubt(problem, found, job) if found.doubtful else found


def from_nothing(problem: Problem, job: Job) -> Checked:
    """The last resort, once a cold solve has failed."""
    claims: list[_Claim] = [
        partial(resolves.rescaled, problem, job),
        partial(resolves.eased, problem, job),
        partial(resolves.rescaled, problem, job, presolve=job.settings.presolve is not False),
        partial(resolves.as_it_is, problem, job),
        partial(resolves.elastic, problem, job),
        partial(resolves.by_our_simplex, problem, job),
        partial(slack_basis, problem),
    ]
    return _first_to_pass(problem, claims, _LAST_RESORT, job)


def _after_refusal(problem: Problem, answer: Answer, job: Job, refusal: Refused) -> Checked:
    if answer.status is not Status.OPTIMAL and answer.ray is None:
        with suppress(Breakdown):
            return _with_certificate(problem, answer, job)
    if (basis := answer.basis) is None:
        raise Breakdown(str(refusal))
    before = _pivots(job)
    try:
        found = _repaired(problem, answer, basis, refusal, job)
    except Breakdown:
        raise Breakdown(str(refusal)) from None
    if (pivots := _pivots(job) - before) > _FEW_PIVOTS + problem.num_rows // _ROWS_PER_PIVOT:
        job.tally.gave_up(f"{refusal}, and repair took {pivots} pivots")
    else:
        job.tally.notes.append(f"{refusal}, which was repaired in {pivots} pivots")
    return found


def _repaired(problem: Problem, answer: Answer, basis: Basis, why: Refused, job: Job) -> Checked:
    if why.is_blurred:
        with suppress(Breakdown):
            return _first_to_pass(problem, [lambda: basis], _AS_IT_STANDS, job)
    claims: list[_Claim] = [partial(resolves.rescaled, problem, job, basis), lambda: answer]
    if answer.status is Status.OPTIMAL:
        claims.insert(0, partial(resolves.polished, problem, basis, job))
    # To give up is to lose the lane's work, so repair may take about as much again.
    affordable = min(job.work / policy.PRECISE_PIVOT_WORK(size(problem)), _LAST_RESORT.patience)
    limits = replace(_REPAIR, patience=max(_REPAIR.patience, int(affordable)))
    return _first_to_pass(problem, claims, limits, job)


def _with_certificate(problem: Problem, verdict: Answer, job: Job) -> Checked:
    """HiGHS's presolve gives none. Pivots that only bear one out are the check's, not ours."""
    search = resolves.conflict if verdict.status is Status.INFEASIBLE else resolves.as_it_is
    counts = job.tally.counts
    before = counts["pivots"]
    found = _first_to_pass(problem, [partial(search, problem, job)], _REPAIR, job)
    if found.answer.status is verdict.status:
        job.tally.notes.append(f"the certificate took {counts['pivots'] - before} more pivots")
        counts["pivots"] = before
    if found.answer.status is Status.INFEASIBLE:  # That basis knows nothing of the costs.
        return replace(found, answer=replace(found.answer, basis=verdict.basis))
    return found


def _pivots(job: Job) -> int:
    return job.tally.counts["pivots"] + job.tally.counts["edge_steps"]


def _after_doubt(problem: Problem, found: Checked, job: Job) -> Checked:
    """A doubt that precise pivots cannot settle is no fault: the answer did pass."""
    answer = found.answer
    with job.stage("mend"):
        pivots = _pivots_from(problem, answer, job)
        try:
            return precise.checked(pivots, _LOOK, job)
        except Breakdown:
            if pivots.refuted:
                verdict = answer.status.value
                raise Breakdown(f"a closer look refuted the verdict {verdict!r}") from None
    return found


def _pivots_from(problem: Problem, answer: Answer, job: Job) -> Pivots:
    pivots = Pivots(problem, answer.basis or _basis_for(problem, answer, job), job)
    if answer.ray is not None:
        pivots.doubt(answer.status, answer.ray)
    if answer.status is Status.UNBOUNDED:
        with suppress(Refused):
            found = certificate(problem, answer, job.settings)
            if not found.doubtful and found.answer.ray is not None:
                pivots.seek_start_of(found.answer.ray)
    return pivots


def _basis_for(problem: Problem, answer: Answer, job: Job) -> Basis:
    """A conflict can be looked at from anywhere. Any other claim needs the rest to be feasible."""
    if answer.status is Status.INFEASIBLE:
        return slack_basis(problem)
    if answer.status is Status.UNBOUNDED:
        problem = resolves.aimless(problem)
    return resolves.by_our_simplex(problem, job)


def _first_to_pass(problem: Problem, claims: Iterable[_Claim], limits: Limits, job: Job) -> Checked:
    cause = "no answer passed the check"
    with job.stage("mend"), job.under(job.settings.for_simplex()):
        for claim in claims:
            job.check()
            try:
                return _settled(problem, claim(), limits, job)
            except (Breakdown, InputError) as error:
                cause = str(error)
    raise Breakdown(cause)


def _settled(problem: Problem, claim: Answer | Basis, limits: Limits, job: Job) -> Checked:
    if isinstance(claim, Basis):
        return precise.checked(Pivots(problem, claim, job), limits, job)
    try:
        found = verify(problem, claim, job.settings)
        return _after_doubt(problem, found, job) if found.doubtful else found
    except Breakdown:
        if claim.basis is None:
            raise
    return precise.checked(_pivots_from(problem, claim, job), limits, job)
