# A service of your own, for as long as R runs: see ?replimetrics_start.

local_service <- new.env()
start_seconds <- 120

replimetrics_start <- function(command = "replimetrics", port = 0) {
  if (!is.null(started_url())) return(invisible(started_url()))
  if (!requireNamespace("processx", quietly = TRUE)) {
    cannot_start('it needs the R package processx: install.packages("processx")')
  }
  path <- Sys.which(path.expand(command))
  if (!nzchar(path)) {
    cannot_start(paste0(
      'there is no program "', command, '". Install the Python package replimetrics, ',
      "and give the program's path as `command` if it is not on the PATH"
    ))
  }
  log <- tempfile("replimetrics")
  local_service$process <- processx::process$new(
    path, c("serve", "--port", port), env = without_r_libraries(),
    stderr = log, supervise = TRUE, windows_hide_window = TRUE
  )
  on.exit(if (is.null(local_service$url)) replimetrics_stop())
  local_service$url <- NULL
  local_service$url <- announced_url(local_service$process, log)
  invisible(local_service$url)
}

replimetrics_stop <- function() {
  if (!is.null(local_service$process)) local_service$process$kill() # it holds nothing to save
  rm(list = ls(local_service), envir = local_service)
  invisible()
}

started_url <- function() {
  if (!is.null(local_service$url) && local_service$process$is_alive()) local_service$url
}

# R puts the system's libraries first, where a Python of one's own would find the wrong libpython.
without_r_libraries <- function() {
  script <- file.path(R.home("etc"), "ldpaths")
  if (!file.exists(script)) return(NULL)
  added <- paste("unset LD_LIBRARY_PATH; .", shQuote(script), '; echo "$LD_LIBRARY_PATH"')
  folders <- strsplit(c(Sys.getenv("LD_LIBRARY_PATH"), system(added, intern = TRUE)), ":")
  variables <- unclass(Sys.getenv())
  variables["LD_LIBRARY_PATH"] <- paste(setdiff(folders[[1]], folders[[2]]), collapse = ":")
  variables
}

# The service says where it listens once it is ready.
announced_url <- function(process, log) {
  deadline <- Sys.time() + start_seconds
  repeat {
    is_alive <- process$is_alive()
    lines <- readLines(log, warn = FALSE)
    url <- regmatches(lines, regexpr("http://127\\.0\\.0\\.1:[0-9]+(?= )", lines, perl = TRUE))
    if (length(url)) return(url[1])
    if (!is_alive || Sys.time() > deadline) {
      cannot_start(paste(c("its last words were", utils::tail(lines, 4)), collapse = "\n"))
    }
    Sys.sleep(0.1)
  }
}

cannot_start <- function(cause) {
  stop(new_error(paste("The service could not be started:", cause), "replimetrics_unavailable"))
}
