# The service's answers as R's lists and data frames.

body_text <- function(response) httr2::resp_body_string(response, "UTF-8")

# The JSON object in a response, or NULL.
parsed_body <- function(response) {
  force(response) # else an error of the request itself would be caught below
  body <- tryCatch(jsonlite::parse_json(body_text(response)), error = function(error) NULL)
  if (is.list(body)) body
}

read_json <- function(response) {
  body <- parsed_body(response)
  if (is.null(body)) {
    message <- "The response is no answer of replimetrics: check the URL and the route."
    stop(new_error(message, status = httr2::resp_status(response)))
  }
  body
}

as_answer <- function(body) {
  answer <- as_values(body[names(body) != "rows"])
  if (!is.null(body[["rows"]])) answer <- c(list(rows = as_table(body[["rows"]])), answer)
  structure(answer, class = c("replimetrics_answer", "list"))
}

# Null is NA, an object a named list, and an array a vector, or a data frame if it holds objects.
as_values <- function(x) {
  if (is.null(x)) return(NA)
  if (!is.list(x)) return(x)
  if (is.null(names(x)) && length(x) && !is.null(names(x[[1]]))) return(as_table(x))
  values <- lapply(x, as_values)
  if (is.null(names(x))) unlist(values) else values
}

# Every row has the same keys, in the same order.
as_table <- function(rows) {
  keys <- names(rows[[1]])
  cells <- matrix(unlist(rows, recursive = FALSE, use.names = FALSE), nrow = length(keys))
  new_table(lapply(seq_along(keys), function(key) as_column(cells[key, ])), keys)
}

as_column <- function(cells) {
  if (any(vapply(cells, is.list, NA))) return(lapply(cells, as_values))
  cells[lengths(cells) == 0] <- NA
  unlist(cells)
}

# Without a row only CSV names the columns, and it adds the `version` that files have.
empty_table <- function(csv_response) {
  header <- utils::read.csv(text = body_text(csv_response), check.names = FALSE)
  keys <- setdiff(names(header), "version")
  new_table(rep(list(logical()), length(keys)), keys)
}

new_table <- function(columns, keys) {
  is_text <- keys %in% c("warnings", "error")
  columns[is_text] <- lapply(columns[is_text], as.character)
  names(columns) <- keys
  list2DF(columns)
}

# The caller's own columns stay as they are, but one that has a result's name takes a new one.
with_results <- function(data, answer) {
  own <- seq_along(data)
  names(data) <- names(answer)[own]
  data[names(answer)[-own]] <- answer[-own]
  attr(data, "input") <- attr(answer, "input")
  data
}
