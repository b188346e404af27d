# What the package signals: see ?replimetrics_error.

class_by_status <- list(
  "401" = "replimetrics_unauthorized",
  "413" = "replimetrics_invalid_input",
  "422" = "replimetrics_invalid_input",
  "502" = "replimetrics_unavailable",
  "503" = "replimetrics_unavailable",
  "504" = "replimetrics_unavailable"
)

new_error <- function(message, class = NULL, status = NA_integer_,
                      fields = character(), causes = character()) {
  errorCondition(
    message,
    status = status,
    field = fields[1],
    cause = c(causes, message)[1],
    errors = data.frame(field = fields, cause = causes),
    class = c(class, "replimetrics_error")
  )
}

error_of <- function(response) {
  status <- as.integer(httr2::resp_status(response))
  problem <- parsed_body(response)
  if (!is.character(problem[["detail"]])) { # a proxy's page, or another service's
    problem <- list(detail = sprintf("The server answered with status %d.", status))
  }
  new_error(
    problem[["detail"]], class_by_status[[as.character(status)]], status,
    fields = vapply(problem[["errors"]], `[[`, "", "field"),
    causes = vapply(problem[["errors"]], `[[`, "", "message")
  )
}

refuse <- function(field, cause) {
  message <- paste0(field, ": ", cause)
  stop(new_error(message, "replimetrics_invalid_input", fields = field, causes = cause))
}

warn_of_failed_rows <- function(input, errors) {
  message <- sprintf("%d of %d rows failed and have no results.", input$n_failed, input$n_rows)
  if (length(errors)) message <- paste(message, "The first error is", errors[!is.na(errors)][1])
  warning(warningCondition(message, class = "replimetrics_failed_rows"))
}
