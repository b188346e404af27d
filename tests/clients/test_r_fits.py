"""R's tests and models as studies, each against the p-value that R itself prints."""

import subprocess

import pytest

from tests.support import ROOT, program, rscript

START = """
    library(replimetrics); library(testthat); library(survival); set.seed(3)
    ask <- function(o, r = o, ...) replimetrics("assess", original = o, replication = r, ...)
    agrees <- function(fit, p, scale, n = NULL, term = NULL, vcov = NULL) {
      answer <- ask(fit, term = term, vcov = vcov)
      expect_equal(log(2 * c(answer$p_o, answer$p_r)), rep(log(unname(p)), 2), tolerance = 1e-6)
      expect_equal(list(answer$scale, replimetrics_study(fit, term, vcov)[["n"]]), list(scale, n))
    }
    as_printed <- function(fit, term, ..., table = coef(summary(fit))) {
      agrees(fit, table[term, ncol(table)], ..., term = term)
    }
    refused <- function(cause, ...) {
      expect_error(replimetrics("assess", ...), cause, class = "replimetrics_invalid_input")
    }
    x <- 0:1
    visits <- data.frame(id = rep(1:40, each = 4), x = rep(0:1, each = 80))
    visits$y <- visits$x + rnorm(40)[visits$id] + rnorm(160)
    visits$event <- as.numeric(visits$y > 0.5)
"""


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    rscript("", packages=["httr2", "jsonlite"])
    folder = tmp_path_factory.mktemp("library")
    subprocess.run([program("R"), "CMD", "INSTALL", "-l", folder, ROOT / "clients/r"], check=True)
    return folder


@pytest.fixture
def r(library, server):
    env = {"R_LIBS": str(library), "REPLIMETRICS_URL": server.url}
    return lambda code, packages=(): rscript(START + code, packages=packages, env=env)


def test_a_test_is_a_study(r):
    r("""
        pooled <- t.test(len ~ supp, ToothGrowth, var.equal = TRUE)
        # Student's t is the test of the correlation with the group.
        correlation <- cor.test(ToothGrowth$len, as.numeric(ToothGrowth$supp == "OJ"))
        answer <- ask(pooled, correlation)
        expect_equal(tanh(c(answer$estimate_o, answer$estimate_r)),
                     rep(correlation$estimate[[1]], 2))
        expect_equal(2 * c(answer$p_o, answer$p_r), rep(pooled$p.value, 2))

        welch <- t.test(mpg ~ am, mtcars)
        expect_equal(2 * pnorm(ask(welch)$z_o), welch$p.value)
        expect_false(ask(welch, pooled)$same_sign)

        gain <- sleep$extra[11:20] - sleep$extra[1:10]
        paired <- ask(t.test(sleep$extra[11:20], sleep$extra[1:10], paired = TRUE), t.test(gain))
        expect_equal(c(paired$estimate_o, paired$estimate_r), rep(mean(gain) / sd(gain), 2))
        expect_identical(replimetrics("sample-size", statistic_o = pooled)$c,
                         replimetrics("sample-size", original = pooled)$c)
    """)


def test_tests_of_counts_and_ranks_keep_their_p_values(r):
    r("""
        counts <- matrix(c(24, 12, 36, 48), 2)
        shift <- wilcox.test(mpg ~ am, mtcars, exact = FALSE, conf.int = TRUE)
        agrees(chisq.test(counts), chisq.test(counts)$p.value, "z", 120)
        for (test in list(fisher.test(counts), prop.test(counts), prop.test(9, 40), shift)) {
          agrees(test, test$p.value, "z")
        }
        for (test in list(chisq.test, fisher.test, prop.test)) {
          expect_false(ask(test(counts), test(counts[2:1, ]))$same_sign)
        }
        expect_lt(ask(shift)$z_o, 0)
        greater <- fisher.test(counts, alternative = "greater")
        expect_equal(ask(greater)$p_o, greater$p.value)
        refused("went the other way", original = fisher.test(counts, alternative = "less"))

        unsigned <- wilcox.test(mpg ~ am, mtcars, exact = FALSE)
        expect_identical(ask(unsigned)$two_trials_success, NA)
        omnibus <- chisq.test(cbind(counts, c(5, 20)))
        refused("no direction", original = omnibus, replication = omnibus)
        for (test in list(unsigned, omnibus)) {
          expect_equal(2 * ask(test, same_direction = TRUE)$p_r, test$p.value)
        }
    """)


def test_a_tests_mu_is_used(r):
    r("""
        a <- sleep$extra[11:20]; b <- sleep$extra[1:10]
        for (paired in c(FALSE, TRUE)) {
          margin <- t.test(a, b, mu = -0.5, alternative = "greater", paired = paired)
          answer <- ask(margin)
          expect_equal(c(answer$estimate_r, answer$p_r), c(mean(a - b), margin$p.value))
          refused("null values differ", original = t.test(a, b), replication = margin)
        }
        expect_equal(ask(t.test(a, mu = 1))$estimate_o, (mean(a) - 1) / sd(a))
    """)


def test_a_model_has_its_p_value_its_measure_and_its_people(r):
    r("""
        as_printed(lm(len ~ supp + dose, ToothGrowth), "suppVC", "raw", 60)
        as_printed(lm(mpg ~ wt, mtcars[1:6, ], weights = cyl), "wt", "raw")
        as_printed(glm(am ~ wt + hp, binomial, mtcars), "wt", "log_odds_ratio", 32)
        as_printed(glm(cbind(c(10, 20), c(40, 30)) ~ x, binomial), "x", "log_odds_ratio", 100)
        as_printed(glm(am ~ wt, binomial("probit"), mtcars), "wt", "raw", 32)
        as_printed(glm(breaks ~ wool, quasipoisson, warpbreaks), "woolB", "log_rate_ratio")
        as_printed(MASS::glm.nb(breaks ~ wool, warpbreaks), "woolB", "log_rate_ratio")
        as_printed(glm(event ~ x, poisson, visits), "x", "log_risk_ratio")
        as_printed(glm(c(21, 40) ~ x, poisson, offset = log(c(900, 950))), "x", "log_rate_ratio")
        overdispersed <- glm(cbind(ncases, ncontrols) ~ unclass(tobgp), quasibinomial, esoph)
        as_printed(overdispersed, "unclass(tobgp)", "log_odds_ratio")
        as_printed(nls(mpg ~ a + b / wt, mtcars, list(a = 1, b = 10)), "a", "raw")
        anova <- aov(len ~ supp, ToothGrowth)
        as_printed(anova, "suppVC", "raw", 60, table = coef(summary.lm(anova)))

        cox <- coxph(Surv(time, status) ~ sex + age, lung)
        as_printed(cox, "sex", "log_hazard_ratio", 228)
        as_printed(coxph(Surv(time, status) ~ rx, rats, cluster = litter), "rx", "log_hazard_ratio")
        as_printed(coxph(Surv(start, stop, event) ~ age, heart), "age", "log_hazard_ratio")
        as_printed(clogit(case ~ induced + strata(stratum), infert), "induced", "log_odds_ratio")
        expect_equal(ask(cox, term = "sex", n_o = 200)$inputs$n_o, 200)
    """)


def test_other_packages_models_have_their_p_values(r):
    code = """
        mixed <- lmerTest::lmer(y ~ x + (1 | id), visits)
        as_printed(mixed, "x", "raw")
        as_printed(lme4::glmer(event ~ x + (1 | id), visits, binomial), "x", "log_odds_ratio")
        expect_message(plain <- replimetrics_study(lme4::lmer(y ~ x + (1 | id), visits)), "normal")
        expect_equal(plain$se, replimetrics_study(mixed)$se)
        as_printed(nlme::lme(y ~ x, visits, ~ 1 | id, method = "ML"), "x", "raw")
        as_printed(nlme::gls(y ~ x, visits), "x", "raw")
        as_printed(geepack::geeglm(event ~ x, binomial, visits, id = id), "x", "log_odds_ratio")
        for (test in c("z", "knha")) {
          pooled <- metafor::rma(measure = "RR", ai = tpos, bi = tneg, ci = cpos, di = cneg,
                                 data = metadat::dat.bcg, test = test)
          agrees(pooled, pooled$pval, "log_risk_ratio")
        }
        hasty <- lme4::glmerControl(optCtrl = list(maxfun = 8))
        unfinished <- lme4::glmer(event ~ x + (1 | id), visits, binomial, control = hasty)
        refused("did not converge", original = unfinished)
        separated <- lme4::glmer(event * x ~ x + (1 | id), visits, binomial)
        refused("separated", original = separated)
    """
    r(code, packages=["lmerTest", "geepack", "metafor"])


def test_tables_and_robust_standard_errors(r):
    code = """
        fit <- lm(mpg ~ wt + qsec, mtcars[1:12, ])
        robust <- lmtest::coeftest(fit, sandwich::vcovHC)
        agrees(robust, robust["wt", 4], "raw", term = "wt")
        agrees(fit, robust["wt", 4], "raw", term = "wt", vcov = sandwich::vcovHC)
        expect_equal(replimetrics_study(fit, "wt", sandwich::vcovHC(fit))$se, robust["wt", 2])
        refused("one matrix", original = fit, replication = fit, term = "wt", vcov = vcov(fit))

        row <- broom::tidy(fit)[2, ]
        agrees(row, row$p.value, "raw")
        expect_equal(replimetrics_study(row)$df, 9)
        logistic <- glm(am ~ wt, binomial, mtcars)
        answer <- ask(logistic, broom::tidy(logistic)[2, ], effect_type_r = "log_odds_ratio")
        expect_equal(answer$z_r, answer$z_o)
        refused("exponentiate", original = broom::tidy(logistic, exponentiate = TRUE)[2, ])
        refused("looks separated", original = broom::tidy(glm(c(0, 15) ~ x, poisson)))
        refused("no t-test or z-test", original = data.frame(estimate = 1, std.error = 1, p = 0.01))
    """
    r(code, packages=["broom", "lmtest", "sandwich"])


def test_a_fit_without_finite_estimates_is_refused(r):
    r("""
        refused("separated", original = glm(cbind(c(0, 9), c(40, 31)) ~ x, binomial))
        refused("separated", original = glm(cbind(c(20, 40), c(20, 0)) ~ x, binomial("probit")))
        refused("separated", original = glm(c(0, 9) ~ x, poisson))
        refused("separated", original = glm(mpg > 20 ~ mpg, binomial, mtcars))
        cox <- coxph(Surv(time, status == 2 & sex == 1) ~ sex, lung)
        refused("separated", original = cox)
        refused("separated", original = update(cox, robust = TRUE))
        refused("did not converge", original = glm(am ~ wt, binomial, mtcars, maxit = 2))
        refused("did not converge", original = coxph(Surv(time, status) ~ sex, lung, iter.max = 2))
        rare <- glm(cbind(c(1, 9), 1e6) ~ x, binomial)
        as_printed(rare, "x", "log_odds_ratio", 2000010)
    """)


def test_contrasts_are_undone_and_links_must_agree(r):
    r("""
        fit <- lm(len ~ supp, ToothGrowth)
        for (coding in list("contr.poly", "contr.sum", "contr.helmert", cbind(c(-0.5, 0.5)))) {
          recoded <- update(fit, contrasts = list(supp = coding))
          expect_equal(replimetrics_study(recoded), replimetrics_study(fit))
        }
        doses <- lm(len ~ supp + ordered(dose), ToothGrowth)
        refused("contr.treatment", original = doses, term = "ordered(dose).L")
        expect_equal(replimetrics_study(doses, "suppVC")$estimate, -3.7)
        probit <- glm(am ~ wt, binomial("probit"), mtcars)
        refused("links differ", original = probit, replication = lm(am ~ wt, mtcars))
    """)


def test_a_list_of_fits_is_several_replications(r):
    r("""
        ask <- function(...) replimetrics("multi/assess", original = tests[[1]], ...)
        tests <- lapply(split(iris, iris$Species), function(site) cor.test(site[[1]], site[[3]]))
        sites <- ask(replication = tests)
        expect_identical(sites$inputs$site, levels(iris$Species))
        expect_equal(log(2 * sites$p_r), log(unname(sapply(tests, `[[`, "p.value"))))

        tests <- lapply(split(ToothGrowth, ToothGrowth$dose), function(d) t.test(len ~ supp, d))
        expect_identical(ask(replication = tests[2:3])$p_r < 0.5, c(TRUE, FALSE))
        expect_error(ask(replication = list(tests[[1]], t.test(1:9))), "of one kind")
    """)


def test_a_fit_that_cannot_be_read_says_why(r):
    r("""
        fit <- lm(len ~ supp + dose + I(2 * dose), ToothGrowth)
        refused('one coefficient: .*"suppVC"', original = fit)
        refused('one coefficient: .*"suppVC"', original = fit, term = "supp")
        refused("could not be estimated", original = fit, term = "I(2 * dose)")
        refused("no model was given", original = t.test(1:9), term = "dose")
        refused("Spearman", original = cor.test(1:9, (1:9)^2, method = "spearman"))
        refused("is a summary.lm", original = summary(fit))
        refused("give that as original", alpha = t.test(1:9))
        refused("a formula cannot be sent", z_o = y ~ x)
    """)
