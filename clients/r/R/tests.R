# The result of a test as a study.

test_study <- function(test) {
  if (is.na(test$p.value)) refuse("fit", "is a test without a p-value")
  if (identical(names(test$estimate), "cor")) {
    statistic <- printed("r", test$parameter, test$estimate)
    return(new_study(list(statistic = statistic), is_against = is_against(test)))
  }
  if (grepl("t-test$", test$method)) return(t_study(test))
  if (!grepl("Chi-squared test|Fisher's Exact|-sample .*proportions|Wilcoxon", test$method)) {
    refuse("fit", paste0(
      'is a "', test$method, '": of the tests, only t.test, Pearson\'s cor.test, chisq.test, ',
      "fisher.test, prop.test and wilcox.test can be read"
    ))
  }
  n <- if (!is.null(test$observed) && all(test$observed %% 1 == 0)) sum(test$observed)
  new_study(c(test_evidence(test), list(n = n)), null = margin(test), is_against = is_against(test))
}

printed <- function(name, df, value) sprintf("%s(%s) = %s", name, as_text(df), as_text(value))

is_one_sided <- function(test) isTRUE(test$alternative %in% c("less", "greater"))

is_against <- function(test) is_one_sided(test) && test$p.value > 0.5

# The difference between two conditions that is tested. One sample's effect is its distance from mu.
margin <- function(test) {
  null <- test$null.value
  if (identical(names(null), "odds ratio")) return(log(null))
  if (any(grepl("difference|shift", names(null)))) null else 0
}

t_study <- function(test) {
  null <- margin(test)
  fields <- if (null == 0) {
    list(
      statistic = printed("t", test$parameter, test$statistic),
      effect_type = if (length(test$estimate) == 1) "dz"
    )
  } else {
    list(
      estimate = difference(test$estimate), se = test$stderr, df = test$parameter,
      effect_type = "raw", null_value = null,
      direction = switch(test$alternative, greater = "positive", less = "negative")
    )
  }
  new_study(fields, null = null, is_against = is_against(test))
}

difference <- function(x) if (length(x) == 2) x[[1]] - x[[2]] else x[[1]]

# The test's own p-value, with whatever correction it made, and its sign if the result keeps one.
test_evidence <- function(test) {
  df <- test$parameter
  if (isTRUE(df > 1)) return(list(statistic = printed("chi2", df, test$statistic)))
  p <- test$p.value
  z <- if (is_one_sided(test)) {
    stats::qnorm(p, lower.tail = test$alternative == "less")
  } else {
    test_sign(test) * if (isTRUE(df == 1)) sqrt(test$statistic) else -stats::qnorm(p / 2)
  }
  if (is.infinite(z)) {
    refuse("fit", paste0("has the p-value ", p, ", which gives no z-value: send the data's counts"))
  }
  if (is.na(z)) list(p = p, p_sides = 2) else list(z = z)
}

test_sign <- function(test) {
  is_of_two <- length(test$observed) == 2 || identical(dim(test$observed), c(2L, 2L))
  if (is_of_two) return(sign(test$observed[[1]] - test$expected[[1]]))
  if (is.null(test$estimate)) NA else sign(difference(test$estimate) - c(test$null.value, 0)[[1]])
}
