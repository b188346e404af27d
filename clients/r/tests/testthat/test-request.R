# What a call gives or signals, and how many requests it took, if these responses come in turn.
outcome <- function(...) {
  responses <- list(...)
  count <- 0
  respond <- function() {
    count <<- count + 1
    responses[[min(count, length(responses))]]
  }
  value <- tryCatch(read_json(patiently(respond)), error = identity)
  list(value = value, count = count)
}

busy <- function(after) httr2::response(503, headers = paste("Retry-After:", after))
ok <- function(body) httr2::response(200, body = charToRaw(body))

test_that("a busy service is tried again", {
  result <- outcome(busy(0), busy(0), ok('{"power": 0.5}'))
  expect_identical(result$value$power, 0.5)
  expect_identical(result$count, 3)
})

test_that("patience has its bounds", {
  expect_identical(outcome(busy(0))$count, 6)
  expect_identical(outcome(busy(3600))$count, 1)
  expect_s3_class(outcome(busy(0))$value, "replimetrics_unavailable")
})

test_that("another server's response is an error of ours", {
  expect_s3_class(outcome(ok("<html>"))$value, "replimetrics_error")
  expect_identical(outcome(httr2::response(301))$value$status, 301L)
})
