# One term of a model as a study. Every model is read from its own table of coefficients.

model_study <- function(fit, term, vcov) {
  load_methods(fit)
  table <- coefficient_table(fit)
  term <- chosen_term(fit, table, term)
  require_estimable(fit, table)
  row <- table[term, ]
  if (!isTRUE(row$se > 0)) refuse("term", paste(term, "has no standard error in this model"))
  df <- degrees_of_freedom(fit, row)
  se <- if (is.null(vcov)) row$se else se_from_vcov(fit, term, vcov)
  step <- contrast_step(fit, term, rownames(table))
  fields <- list(
    estimate = step * row$estimate, se = abs(step) * se, df = if (is.finite(df)) df,
    n = if (is.null(vcov)) people(fit), effect_type = measure(fit)
  )
  new_study(fields, link = link_of(fit))
}

# A saved fit comes without its methods, and those of the class that it inherits from would be used.
load_methods <- function(fit) {
  packages <- c(
    coxph = "survival", survreg = "survival", lme = "nlme", gls = "nlme", geeglm = "geepack",
    negbin = "MASS", rlm = "MASS", gam = "mgcv", rma = "metafor", svyglm = "survey",
    fixest = "fixest"
  )
  lapply(packages[names(packages) %in% class(fit)], loadNamespace)
}

# The value, or NULL where a kind of fit has no such method or part.
if_any <- function(value) tryCatch(value, error = function(error) NULL)

is_table <- function(x) {
  inherits(x, "coeftest") || (is.data.frame(x) && all(c("estimate", "std.error") %in% names(x)))
}

# A data frame with a row for each coefficient. What the fit does not print is NA.
coefficient_table <- function(fit) {
  table <- if (is_table(fit)) fit else printed_table(fit)
  terms <- if (is.data.frame(table) && "term" %in% names(table)) table$term else rownames(table)
  column <- function(pattern) {
    found <- grep(pattern, colnames(table), ignore.case = TRUE)
    if (length(found)) as.numeric(unlist(table[, max(found)])) else NA_real_
  }
  data.frame(
    estimate = column("^(estimate|value|coef)$"),
    se = column("^(std\\. ?err(or)?|se|se\\(coef\\)|robust se)$"),
    statistic = column("^statistic$"), df = column("^df$"), p = column("^(pr\\(|p.?val|p$)"),
    row.names = make.unique(as.character(terms))
  )
}

printed_table <- function(fit) {
  summary <- if_any(if (inherits(fit, "aov")) stats::summary.lm(fit) else summary(fit))
  tables <- lapply(c("tTable", "coeftable", "p.table", "table"), \(name) if_any(summary[[name]]))
  for (table in c(list(if_any(stats::coef(summary))), tables)) {
    if (isTRUE(colnames(table)[1] %in% c("Estimate", "estimate", "Value", "coef"))) return(table)
  }
  estimate <- if_any(stats::coef(fit))
  se <- if_any(sqrt(diag(as.matrix(stats::vcov(fit)))))
  if (!is.numeric(estimate) || is.null(names(estimate)) || !all(names(estimate) %in% names(se))) {
    refuse("fit", paste(
      "is a", class(fit)[1], "and no test, nor a model with one vector of coef and its vcov:",
      "give its estimate and standard error as fields"
    ))
  }
  cbind(estimate, se = se[names(estimate)])
}

chosen_term <- function(fit, table, term) {
  terms <- rownames(table)
  effects <- if (length(terms) == 1) terms else setdiff(terms, c("(Intercept)", "intrcpt"))
  aliased <- if_any(names(which(is.na(stats::coef(fit)))))
  if (is.null(term) && length(effects) == 1 && !length(aliased)) term <- effects
  if (!is.character(term) || length(term) != 1 || !term %in% c(terms, aliased)) {
    refuse("term", paste("must name one coefficient:", toString(dQuote(terms, FALSE))))
  }
  if (!term %in% terms || is.na(table[term, "estimate"])) {
    refuse("term", paste(term, "could not be estimated in this model"))
  }
  term
}

# Those with which the estimate over its standard error has the printed p-value: Inf for a z-test.
degrees_of_freedom <- function(fit, row) {
  t <- row$estimate / row$se
  if (isTRUE(abs(t - row$statistic) > 1e-6) && isTRUE(abs(t^2 - row$statistic) > 1e-6)) {
    refuse("fit", "has a statistic that is not estimate / std.error: do not exponentiate or round")
  }
  if (is.na(row$p)) {
    message("This fit prints no p-value, so its test is taken as normal: see ?replimetrics_study.")
    return(Inf)
  }
  p_with <- function(df) 2 * stats::pt(-abs(t), df)
  stated <- c(row$df, attr(fit, "df"), if_any(stats::df.residual(fit)), Inf)
  for (df in stated[which(stated > 0)]) if (abs(p_with(df) - row$p) <= 1e-9 * row$p) return(df)
  if (p_with(1e9) < row$p && row$p <= p_with(0.5)) {
    gap <- function(log_df) stats::pt(-abs(t), exp(log_df), log.p = TRUE) - log(row$p / 2)
    return(signif(exp(stats::uniroot(gap, log(c(0.5, 1e9)), tol = 1e-12)$root), 10))
  }
  if (abs(p_with(Inf) - row$p) < 1e-9) return(Inf) # some compute p as 1 minus a probability
  refuse("fit", "prints a p-value that is no t-test or z-test of its estimate: send that p-value")
}

se_from_vcov <- function(fit, term, vcov) {
  if (is_table(fit)) refuse("vcov", "needs the model itself, not its table")
  if (is.function(vcov)) vcov <- vcov(fit)
  variance <- if_any(as.matrix(vcov)[term, term])
  if (!is.numeric(variance) || !isTRUE(variance > 0)) {
    refuse("vcov", paste("must be, or give, a matrix with a positive variance named", term))
  }
  sqrt(variance)
}

# What turns the coefficient into a difference between levels, the second minus the first.
contrast_step <- function(fit, term, terms) {
  codings <- if_any(fit[["contrasts"]])
  if (is.null(codings)) codings <- attr(if_any(stats::model.matrix(fit)), "contrasts")
  parts <- unlist(strsplit(term, ":", fixed = TRUE))
  all_parts <- unique(unlist(strsplit(terms, ":", fixed = TRUE)))
  step <- 1
  for (factor in names(codings)) {
    coding <- codings[[factor]]
    if (is.character(coding)) {
      if (coding %in% c("contr.treatment", "contr.SAS")) next
      coding <- match.fun(coding)(max(2, 1 + sum(is_coded(all_parts, factor))))
    }
    columns <- paste0(factor, if (is.null(colnames(coding))) 1:ncol(coding) else colnames(coding))
    if (all(coding %in% 0:1) || !any(parts %in% columns)) next
    if (nrow(coding) > 2) refuse_contrast(term)
    step <- step * (coding[2] - coding[1])
  }
  if (is.null(codings) && any(grepl("\\.[LQC]$", parts))) refuse_contrast(term)
  step
}

is_coded <- function(parts, factor) {
  startsWith(parts, factor) & grepl("^(\\.[LQC]|\\^?[0-9]+)$", substring(parts, nchar(factor) + 1))
}

refuse_contrast <- function(term) {
  refuse("term", paste(
    term, "is a polynomial, sum or other contrast, and no difference between two levels:",
    "fit the model with contr.treatment"
  ))
}
