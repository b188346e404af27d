"""Results of statsmodels and scipy as studies, each against its own p-value."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy import stats

from replimetrics_service.client import Client, InvalidInputError, study

rng = np.random.default_rng(3)
DATA = pd.DataFrame({"id": np.repeat(range(30), 4), "x": np.repeat([0, 1], 60)})
DATA["y"] = DATA.x + rng.normal(size=30)[DATA.id] + rng.normal(size=120)
DATA["event"] = (DATA.y > 0.5).astype(int)
DATA["time"] = rng.exponential(np.exp(-DATA.x))
DATA["count"] = rng.poisson(np.exp(DATA.y / 2))
A, B = DATA.y[60:80], DATA.y[:20]
TABLE = [[24, 36], [12, 48]]
Binomial, Poisson = sm.families.Binomial, sm.families.Poisson
ARMS = pd.DataFrame({"const": 1, "x": [0, 1]})


def ols(formula="y ~ x", data=DATA, **options):
    return smf.ols(formula, data).fit(**options)


MODELS = {
    "ols": (lambda: ols(data=DATA[::12]), "raw", 10),
    "robust": (lambda: ols(cov_type="HC3"), "raw", 120),
    "clusters": (
        lambda: ols(cov_type="cluster", cov_kwds={"groups": DATA.id}, use_t=True),
        "raw",
        None,
    ),
    "mixed": (lambda: smf.mixedlm("y ~ x", DATA, groups="id").fit(), "raw", None),
    "logit": (lambda: smf.logit("event ~ x", DATA).fit(), "log_odds_ratio", 120),
    "probit": (lambda: smf.probit("event ~ x", DATA).fit(), "raw", 120),
    "table": (lambda: sm.GLM(np.array(TABLE), ARMS, Binomial()).fit(), "log_odds_ratio", 120),
    "quasi": (
        lambda: smf.glm("count ~ x", DATA, family=Poisson()).fit(scale="X2", use_t=True),
        "log_rate_ratio",
        None,
    ),
    "risks": (lambda: smf.poisson("event ~ x", DATA).fit(), "log_risk_ratio", None),
    "rates": (
        lambda: smf.poisson("event ~ x", DATA, exposure=DATA.time).fit(),
        "log_rate_ratio",
        None,
    ),
    "gee": (
        lambda: smf.gee("event ~ x", "id", DATA, family=Binomial()).fit(),
        "log_odds_ratio",
        None,
    ),
    "cox": (lambda: smf.phreg("time ~ x", DATA, status=DATA.event).fit(), "log_hazard_ratio", 120),
}
REFUSED = [
    ("separated", lambda: sm.GLM(np.array([[0, 40], [9, 31]]), ARMS, Binomial()).fit()),
    ("separated", lambda: smf.glm("I(count * x) ~ x", DATA, family=Poisson()).fit()),
    ("separated", lambda: smf.logit("I(event * x) ~ x", DATA).fit()),
    ("separated", lambda: smf.phreg("time ~ x", DATA, status=DATA.event * DATA.x).fit()),
    ("did not converge", lambda: smf.logit("event ~ x", DATA).fit(maxiter=1)),
    ("did not converge", lambda: smf.glm("event ~ x", DATA, family=Binomial()).fit(maxiter=1)),
    ("did not converge", lambda: smf.phreg("time ~ x", DATA).fit(method="nm", maxiter=1)),
    ("contrast", lambda: ols("y ~ C(x, Sum)")),
    ("contrast", lambda: ols("y ~ C(x, Poly)")),
    ("must name one coefficient", lambda: ols("y ~ x + time")),
    ("no standard errors", lambda: smf.ols("y ~ x", DATA).fit_regularized(alpha=0.1)),
    ("no fitted model", lambda: smf.ols("y ~ x", DATA)),
    ("links differ", MODELS["probit"][0]),
    ("several tests", lambda: stats.ttest_1samp(DATA[["y", "time"]], 0)),
]


@pytest.fixture(scope="module")
def client(server):
    with Client(server.url) as client:
        yield client


@pytest.mark.filterwarnings("ignore:divide by zero", "ignore:Perfect separation")
@pytest.mark.parametrize("name", MODELS)
def test_a_model_has_its_p_value_its_measure_and_its_people(client, name):
    make, scale, n = MODELS[name]
    fit = make()
    answer = client.call("assess", original=fit, replication=fit, term="x")
    p = np.asarray(fit.pvalues)[fit.model.exog_names.index("x")]
    assert [2 * answer["p_o"], 2 * answer["p_r"]] == pytest.approx([p, p], rel=1e-6, abs=0)
    assert (answer["scale"], study(fit, "x").get("n")) == (scale, n)


@pytest.mark.parametrize(
    "test",
    [
        stats.ttest_ind(A, B),
        stats.ttest_ind(A, B, equal_var=False),
        stats.ttest_rel(A, B),
        stats.pearsonr(A, B),
        stats.linregress(A, B),
        stats.chi2_contingency(TABLE),
        stats.fisher_exact(TABLE),
        stats.mannwhitneyu(A, B),
    ],
    ids=lambda test: type(test).__name__,
)
def test_a_test_has_its_p_value(client, test):
    sides = {"p_sides": 2} if "p" in study(test) else {}
    answer = client.call("read", study=test, **sides)
    assert answer["p_two_sided"] == pytest.approx(test.pvalue, rel=1e-6, abs=0)


def test_what_a_test_does_not_tell_is_not_guessed(client):
    test = stats.fisher_exact(TABLE)
    with pytest.raises(InvalidInputError, match="p_sides"):
        client.call("assess", original=test, replication=test)
    answer = client.call("assess", original=test, replication=test, p_sides=2)
    assert answer["two_trials_success"] is None
    assert study(stats.pearsonr(A, B, alternative="less"))["statistic"].startswith("r(18) = ")


def test_a_resampled_p_value_is_not_overruled(client):
    a, b = [5, 6, 7], [1, 2, 3]
    exact = stats.ttest_ind(a, b, method=stats.PermutationMethod())
    assert exact.pvalue == pytest.approx(0.1)
    for test, verdict in ((stats.ttest_ind(a, b), True), (exact, None)):
        answer = client.call("assess", statistic_o="t(30) = 3", replication=test)
        assert answer["two_trials_success"] is verdict


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("cause", "make"), REFUSED)
def test_a_fit_that_cannot_be_read_says_why(client, cause, make):
    with pytest.raises(InvalidInputError, match=cause):
        client.call("assess", original=make(), replication=ols())


@pytest.mark.filterwarnings("ignore")
def test_a_collinear_term_is_refused():
    fit = ols("y ~ x + I(2 * x) + time")
    with pytest.raises(InvalidInputError, match="could not be estimated"):
        study(fit, "x")
    assert study(fit, "time")["se"] == pytest.approx(ols("y ~ x + time").bse["time"])


def test_a_vcov_replaces_the_fits_own(client):
    answer = client.call("read", study=ols(), vcov=lambda fit: fit.cov_HC3)
    assert answer["p_two_sided"] == pytest.approx(ols(cov_type="HC3", use_t=True).pvalues["x"])


def test_several_fits_are_several_replications(client):
    sites = {"north": ols(data=DATA[::4]), "south": ols(data=DATA[1::4], cov_type="HC3")}
    answer = client.call("multi/assess", original=ols(), replication=sites)
    assert answer["inputs"]["site"] == list(sites)
    assert answer["p_r"] == pytest.approx([fit.pvalues["x"] / 2 for fit in sites.values()])
