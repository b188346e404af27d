# Tests and models among the fields of a call: see ?replimetrics_study.

replimetrics_study <- function(fit, term = NULL, vcov = NULL) {
  if (!inherits(fit, "htest")) return(model_study(fit, term, vcov))
  if (!is.null(term)) refuse("term", "names a coefficient of a model, and a test has none")
  if (!is.null(vcov)) refuse("vcov", "belongs to a model, not to a test")
  test_study(fit)
}

# The studies of one call must share their `link`, where it is known, and their `null`.
new_study <- function(fields, link = NULL, null = 0, is_against = FALSE) {
  structure(
    Filter(length, lapply(fields, unname)),
    link = link, null = unname(null), is_against = is_against,
    class = c("replimetrics_study", "list")
  )
}

of_the_claim <- c("null_value", "direction") # fields that the studies share

# The fields of a call, with each fit replaced by the fields of its study.
with_studies <- function(fields) {
  is_study <- vapply(fields, holds_fits, NA) & names(fields) != "vcov"
  if (!any(is_study)) return(fields)
  fits <- lapply(fields[is_study], function(value) if (is_fit(value)) list(value) else value)
  require_models(do.call(c, unname(fits)), fields)
  studies <- lapply(fits, lapply, function(fit) {
    if (is_model(fit)) return(model_study(fit, fields[["term"]], fields[["vcov"]]))
    if (inherits(fit, "htest")) test_study(fit) else fit
  })
  require_one_question(do.call(c, unname(studies)))
  sent <- do.call(c, unname(Map(named_for, names(studies), studies)))
  own <- fields[!is_study & !names(fields) %in% c("term", "vcov")]
  is_replaced <- names(sent) %in% intersect(names(own), c("n", "n_o", "n_r", "direction"))
  is_repeated <- names(sent) %in% of_the_claim & duplicated(names(sent))
  c(own, sent[!is_replaced & !is_repeated])
}

# Whatever has a class and parts, and is no table of data or time, was fitted by something.
is_fit <- function(x) {
  is_data <- inherits(x, c("data.frame", "POSIXlt", "AsIs", "vctrs_vctr"))
  isS4(x) || is_table(x) || (is.list(x) && is.object(x) && !is_data)
}

holds_fits <- function(x) is_fit(x) || (is.list(x) && any(vapply(x, is_fit, NA)))

is_model <- function(fit) !inherits(fit, c("htest", "replimetrics_study"))

require_models <- function(fits, fields) {
  models <- sum(vapply(fits, is_model, NA))
  for (name in c("term", "vcov")) {
    if (!is.null(fields[[name]]) && !models) refuse(name, "is for a model, and no model was given")
  }
  if (models > 1 && !is.null(dim(fields[["vcov"]]))) {
    refuse("vcov", "is one matrix for several models: give a function, or use replimetrics_study")
  }
}

require_one_question <- function(studies) {
  distinct <- function(name) unique(unlist(lapply(studies, attr, name)))
  if (length(distinct("link")) > 1) {
    refuse("replication", paste0(
      "has no common scale with the other studies, as their links differ (",
      toString(distinct("link")), "): fit one kind of model, or send z-values"
    ))
  }
  if (length(distinct("null")) > 1) {
    refuse("replication", paste0(
      "does not test the same hypothesis as the other studies, as their null values differ (",
      toString(distinct("null")), "): test all against one"
    ))
  }
}

named_for <- function(name, studies) {
  suffix <- suffix_of(name)
  if (suffix == "_o" && attr(studies[[1]], "is_against")) {
    refuse(name, "is a one-sided test whose effect went the other way: it claims nothing")
  }
  fields <- as_sites(studies, name)
  if (suffix == "" && !is.null(fields$null_value)) {
    refuse(name, "is a test against a mu, and this route tests against 0: give it as original")
  }
  is_shared <- names(fields) %in% c("site", of_the_claim)
  stats::setNames(fields, paste0(names(fields), ifelse(is_shared, "", suffix)))
}

suffix_of <- function(name) {
  if (name == "study") return("")
  if (name == "original" || endsWith(name, "_o")) return("_o")
  if (name == "replication" || endsWith(name, "_r")) return("_r")
  refuse(name, "cannot be a test or a model: give that as original, replication or study")
}

# Each field has an item for each study, but they share their measure and their claim.
as_sites <- function(studies, name) {
  kind <- function(study) c(setdiff(names(study), c("df", "n")), study$effect_type)
  if (length(unique(lapply(studies, kind))) > 1) {
    refuse(name, "must hold tests or models of one kind")
  }
  fields <- sapply(unique(unlist(lapply(studies, names))), simplify = FALSE, function(field) {
    items <- unlist(lapply(studies, function(study) c(study[[field]], NA)[1]), use.names = FALSE)
    if (field %in% c("effect_type", of_the_claim)) items[1] else items
  })
  fields$site <- names(studies)
  fields
}
