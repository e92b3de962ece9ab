import pytest

from tests.cases import case_names, load_case, needs_cases, optimum_range
from tests.oracles.claims import SOLVERS, assert_proven
from tfjss_engine import solve

pytestmark = needs_cases
PATIENCE = 120  # Seconds. It only keeps a broken solver from hanging the tests.


def assert_case(name, **options):
    problem, expected = load_case(name), optimum_range(name)
    result = solve(problem, time_limit=PATIENCE, **options)
    assert_proven(problem, result, expected and result.cost)
    assert expected is None or expected[0] <= result.cost <= expected[1]


@pytest.mark.parametrize(
    "name", case_names("branch-", "paper-", "rules-", "staff-", "jfk-", "bus-50", "bus-200")
)
def test_the_default_method_proves_the_expected_value(name):
    assert_case(name)


@pytest.mark.parametrize("method", ["paper", "paper-ns"])
@pytest.mark.parametrize("name", ["branch-02", "branch-03", "branch-08", "branch-10", "bus-50"])
def test_the_published_methods_prove_it_too(name, method):
    assert_case(name, method=method)


@pytest.mark.parametrize("solver", SOLVERS[1:])
@pytest.mark.parametrize("name", ["branch-03", "rules-08", "rules-11", "bus-50"])
def test_the_other_solvers_prove_it_too(name, solver):
    assert_case(name, solver=solver)
