# One request to the service, repeated while it is busy.

local_url <- "http://127.0.0.1:8000"
retries <- 5
longest_wait <- 60 # seconds; a server that asks for more patience is not tried again

service_at <- function(url, api_key) {
  if (is.null(url)) url <- started_url()
  if (is.null(url)) url <- Sys.getenv("REPLIMETRICS_URL")
  if (is.null(api_key)) api_key <- Sys.getenv("REPLIMETRICS_API_KEY")
  list(url = if (nzchar(url)) sub("/+$", "", url) else local_url, api_key = trimws(api_key))
}

send <- function(service, route, query = list(), body = NULL) {
  request <- build_request(service, route, query, body)
  patiently(function() perform(request, service))
}

# httr2's own retries wait as long as they are told to, and once more after the last try.
patiently <- function(ask) {
  response <- ask()
  for (retry in seq_len(retries)) {
    seconds <- wait_for(response)
    if (is.na(seconds)) break
    Sys.sleep(seconds)
    response <- ask()
  }
  if (httr2::resp_status(response) >= 300) stop(error_of(response))
  response
}

build_request <- function(service, route, query, body) {
  if (!is.character(route) || length(route) != 1) {
    refuse("route", 'must be one path, such as "assess"')
  }
  request <- httr2::request(paste0(service$url, "/v1/", route, as_query(query))) |>
    httr2::req_error(is_error = function(response) FALSE) |>
    httr2::req_options(followlocation = FALSE) # curl would follow without the body
  if (nzchar(service$api_key)) request <- httr2::req_auth_bearer_token(request, service$api_key)
  if (is.null(body)) request else httr2::req_body_raw(request, body, "application/octet-stream")
}

perform <- function(request, service) {
  tryCatch(httr2::req_perform(request), error = function(error) {
    message <- paste0("No answer from ", service$url, ": ", conditionMessage(error))
    if (service$url == local_url) message <- paste(message, "\nreplimetrics_start() starts one.")
    stop(new_error(message, "replimetrics_unavailable"))
  })
}

# The seconds after which a request is worth repeating, or NA.
wait_for <- function(response) {
  after <- httr2::resp_header(response, "Retry-After")
  is_busy <- httr2::resp_status(response) == 503 && isTRUE(grepl("^[0-9]+$", after))
  if (is_busy && as.numeric(after) <= longest_wait) as.numeric(after) else NA
}
