# R's tests and models as the fields of a study: see ?replimetrics_study.

replimetrics_study <- function(fit, term = NULL) {
  fields <- if (inherits(fit, "htest")) {
    if (!is.null(term)) refuse("term", "names a coefficient of a model, and a test has none")
    test_fields(fit)
  } else if (is_model(fit)) {
    term_fields(fit, term)
  } else {
    refuse("fit", paste(
      "is a", class(fit)[1], "and no result of t.test, cor.test, lm, glm or coxph:",
      "give its estimate and standard error as fields"
    ))
  }
  structure(fields, class = c("replimetrics_study", "list"))
}

is_model <- function(x) inherits(x, c("lm", "coxph")) && !inherits(x, "mlm")

test_fields <- function(test) {
  df <- unname(test$parameter["df"])
  if (identical(names(test$estimate), "cor")) {
    return(list(estimate = unname(test$estimate), n = df + 2, effect_type = "r"))
  }
  if (!grepl("t-test$", test$method)) {
    refuse("fit", paste0(
      'is a "', test$method, '": of the tests, only t.test and Pearson\'s cor.test can be read'
    ))
  }
  statistic <- sprintf("t(%s) = %s", as_text(df), as_text(unname(test$statistic)))
  has_two_groups <- length(test$estimate) == 2
  c(list(statistic = statistic), if (!has_two_groups) list(effect_type = "dz"))
}

term_fields <- function(fit, term) {
  if (inherits(fit, "coxph")) loadNamespace("survival") # a saved fit comes without its methods
  estimates <- stats::coef(fit)
  effects <- setdiff(names(estimates), "(Intercept)")
  if (is.null(term) && length(effects) == 1) term <- effects
  if (!is.character(term) || length(term) != 1 || !term %in% names(estimates)) {
    refuse("term", paste("must name one coefficient:", toString(dQuote(names(estimates), FALSE))))
  }
  if (is.na(estimates[[term]])) refuse("term", paste(term, "could not be estimated in this model"))
  if (has_few_df(fit)) {
    message(
      "With ", fit$df.residual, " degrees of freedom, the coefficient over its standard error ",
      "overstates the evidence. Consider statistic_o or statistic_r = \"t(df) = ...\" instead."
    )
  }
  list(
    estimate = estimates[[term]], se = sqrt(stats::vcov(fit)[term, term]),
    n = sample_size(fit), effect_type = measure(fit)
  )
}

has_few_df <- function(fit) class(fit)[1] %in% c("lm", "aov") && fit$df.residual < 30

measure <- function(fit) {
  if (inherits(fit, "clogit")) return("log_odds_ratio")
  if (inherits(fit, "coxph")) return("log_hazard_ratio")
  family <- stats::family(fit)
  is_of_events <- grepl("binomial|poisson", family$family, ignore.case = TRUE)
  if (!is_of_events) return("raw")
  switch(family$link, logit = "log_odds_ratio", log = "log_risk_ratio", "raw")
}

# nobs() counts the events of a Cox model, and the rows of a table of successes and failures.
sample_size <- function(fit) {
  if (inherits(fit, "coxph")) return(fit$n)
  is_of_trials <- class(fit)[1] == "glm" && grepl("binomial", fit$family$family)
  if (is_of_trials && all(fit$prior.weights %% 1 == 0)) sum(fit$prior.weights) else stats::nobs(fit)
}

# The fields of a call, with each fit replaced by the fields of its study.
with_studies <- function(fields) {
  is_study <- vapply(fields, holds_fits, NA)
  if (!any(is_study)) return(fields)
  term <- fields[["term"]]
  has_model <- FALSE
  as_study <- function(fit) {
    if (inherits(fit, "replimetrics_study")) return(fit)
    has_model <<- has_model || !inherits(fit, "htest")
    replimetrics_study(fit, if (!inherits(fit, "htest")) term)
  }
  studies <- Map(
    function(name, value) {
      study <- if (is_fit(value)) as_study(value) else as_sites(lapply(value, as_study), name)
      names(study) <- paste0(names(study), ifelse(names(study) == "site", "", suffix_of(name)))
      unclass(study)
    },
    names(fields)[is_study], fields[is_study]
  )
  if (!is.null(term) && !has_model) refuse("term", "names a coefficient, and no model was given")
  own <- fields[!is_study & names(fields) != "term"]
  c(own, do.call(c, unname(studies)))
}

# Whatever has a class and parts, and is no table or time, was fitted by something.
is_fit <- function(x) {
  is_data <- inherits(x, c("data.frame", "POSIXlt", "AsIs", "vctrs_vctr"))
  isS4(x) || (is.list(x) && is.object(x) && !is_data)
}

holds_fits <- function(x) is_fit(x) || (is.list(x) && any(vapply(x, is_fit, NA)))

suffix_of <- function(name) {
  if (name == "study") return("")
  if (name == "original" || endsWith(name, "_o")) return("_o")
  if (name == "replication" || endsWith(name, "_r")) return("_r")
  refuse(name, "cannot be a test or a model: give that as original, replication or study")
}

# Several replications: each field has an item for each, but they share their measure.
as_sites <- function(studies, name) {
  kinds <- lapply(studies, function(study) c(names(study), study$effect_type))
  if (length(unique(kinds)) > 1) refuse(name, "must hold tests or models of one kind")
  fields <- sapply(names(studies[[1]]), simplify = FALSE, function(field) {
    unlist(lapply(studies, `[[`, field), use.names = FALSE)
  })
  fields$effect_type <- studies[[1]]$effect_type
  fields$site <- names(studies)
  fields
}
