# What a model's outcome says of its measure, of its size and of whether it has estimates at all.

family_of <- function(fit) {
  if (inherits(fit, c("lme", "gls")) && is.null(fit[["family"]])) return(stats::gaussian())
  for (family in list(if_any(stats::family(fit)), if_any(fit[["family"]]))) {
    if (inherits(family, "family")) return(family)
  }
  if (inherits(fit, "fixest")) {
    switch(fit[["method"]], feols = stats::gaussian(), fenegbin = stats::quasipoisson())
  }
}

link_of <- function(fit) family_of(fit)$link

is_binomial <- function(fit) any(grepl("^(quasi)?binomial", family_of(fit)$family))

is_of_counts <- function(fit) any(grepl("poisson|negative", tolower(family_of(fit)$family)))

part <- function(fit, name) {
  if_any(if (inherits(fit, "merMod")) lme4::getME(fit, name) else fit[[name]])
}

# NULL where the fit does not tell.
measure <- function(fit) {
  if (inherits(fit, "clogit")) return("log_odds_ratio")
  if (inherits(fit, "coxph")) return("log_hazard_ratio")
  if (inherits(fit, "rma")) {
    return(switch(fit$measure,
      OR = , PETO = "log_odds_ratio", RR = "log_risk_ratio", IRR = "log_rate_ratio",
      ZCOR = "fisher_z", SMD = "g", RD = "risk_difference", GEN = NULL, "raw"
    ))
  }
  link <- link_of(fit)
  if (is.null(link)) return(NULL)
  if (is_binomial(fit)) {
    return(switch(link, logit = "log_odds_ratio", log = "log_risk_ratio", "raw"))
  }
  if (!is_of_counts(fit) || link != "log") return("raw")
  y <- part(fit, "y")
  is_of_risks <- length(y) && all(y %in% 0:1) && all(part(fit, "offset") == 0)
  if (is_of_risks) "log_risk_ratio" else "log_rate_ratio"
}

# NULL where a row may be a visit, an interval of time or a stratum.
people <- function(fit) {
  if (class(fit)[1] == "coxph") {
    is_plain <- identical(attr(fit$y, "type"), "right") && is.null(fit$naive.var)
    return(if (is_plain && is.null(fit$weights) && is.null(fit$call$id)) fit$n)
  }
  if (!class(fit)[1] %in% c("lm", "aov", "glm") || is_of_counts(fit)) return(NULL)
  weights <- stats::na.omit(stats::weights(fit))
  if (all(weights == 1)) return(stats::nobs(fit))
  if (family_of(fit)$family == "binomial" && all(weights %% 1 == 0)) sum(weights)
}

require_estimable <- function(fit, table) {
  if (is_separated(fit, table)) {
    refuse("fit", paste(
      if (is_table(fit)) "looks" else "is", "separated: a group has no events, or only events, so",
      "an estimate is infinite and its test means nothing. Send the counts, or another test"
    ))
  }
  if (!has_converged(fit)) refuse("fit", "did not converge, so its estimates cannot be used")
}

is_separated <- function(fit, table) {
  if (identical(link_of(fit), "identity") || inherits(fit, "rma")) return(FALSE)
  x <- if_any(stats::model.matrix(fit))
  y <- part(fit, "y")
  if ((is_binomial(fit) || is_of_counts(fit)) && is.matrix(x) && length(y) == nrow(x)) {
    # The rows that are not predicted perfectly must determine every coefficient.
    is_extreme <- y == 0 | (is_binomial(fit) & y == 1)
    is_perfect <- is_extreme & abs(y - stats::na.omit(c(stats::fitted(fit)))) < 1e-4
    return(any(is_perfect) && qr(x[!is_perfect, , drop = FALSE])$rank < qr(x)$rank)
  }
  # Else by its mark (Hauck and Donner 1977): a vast estimate with a far vaster standard error.
  naive <- part(fit, "naive.var")
  se <- if (NROW(naive) == nrow(table)) sqrt(diag(naive)) else table$se
  span_of <- function(term) if (term %in% colnames(x)) diff(range(x[, term])) else 1
  size <- abs(table$estimate) * vapply(rownames(table), span_of, 0)
  any(size > 8 & (size < 40 | !is_table(fit)) & se > 20 * abs(table$estimate), na.rm = TRUE)
}

has_converged <- function(fit) {
  if (is_table(fit)) return(TRUE)
  if (inherits(fit, "merMod")) {
    return(all(c(fit@optinfo$conv$opt, fit@optinfo$conv$lme4$code) == 0))
  }
  if (inherits(fit, "coxph")) return(fit$iter[1] <= most_iterations(fit))
  flags <- c(part(fit, "converged"), part(fit, "convStatus"), part(fit, "convInfo")$isConv)
  codes <- c(part(fit, "convergence"), part(fit, "geese")$error)
  all(flags[is.logical(flags)], codes[is.numeric(codes)] == 0)
}

# A Cox model that ran out of iterations counts one more than it was allowed.
most_iterations <- function(fit) {
  argument <- function(name) if_any(eval(fit$call[[name]], environment(fit$terms)))
  c(argument("control")$iter.max, argument("iter.max"), survival::coxph.control()$iter.max)[1]
}
