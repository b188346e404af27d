# One line for each result, with the warnings last, where they are seen.

print.replimetrics_answer <- function(x, digits = 4, ...) {
  if (!is.null(x[["rows"]])) print(x[["rows"]], digits = digits)
  results <- x[setdiff(names(x), c("rows", "inputs"))]
  show <- function(value) paste(format(value, digits = digits), collapse = " ")
  writeLines(paste(format(names(results)), vapply(results, show, "")))
  invisible(x)
}
