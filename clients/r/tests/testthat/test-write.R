# The cells of each column, as the service gets them.
sent <- function(data) {
  rows <- jsonlite::parse_json(rawToChar(table_body(data)))
  sapply(names(data), function(name) lapply(rows, `[[`, name), simplify = FALSE)
}

test_that("text and logicals arrive as they are", {
  data <- data.frame(text = c('\\"\n\t\001\\u0041', "NA", NA), flag = c(TRUE, FALSE, NA))
  expect_identical(sent(data)$text, list(data$text[1], "NA", NULL))
  expect_identical(sent(data)$flag, list(TRUE, FALSE, NULL))
})

test_that("numbers keep every digit", {
  x <- c(3.4e-5, 0.1 + 0.2, 1 / 3, -pi * 1e-300, .Machine$double.xmax)
  expect_identical(unlist(sent(data.frame(x))$x), x)
  expect_identical(as_query(list(x = 0.1 + 0.2)), "?x=0.30000000000000004")
})

test_that("NA and NaN are missing, and an infinity is not", {
  expect_identical(sent(data.frame(x = c(NA, NaN, Inf, -Inf)))$x, list(NULL, NULL, "Inf", "-Inf"))
})

test_that("factors and labelled columns are their labels", {
  data <- data.frame(factor = factor(c("10", "5", NA, "5")))
  data$labelled <- structure(
    c(1, 0.1 + 0.2, -99, 998),
    labels = c(opposite = 1), na_values = -99, na_range = c(990, 999), class = "haven_labelled"
  )
  expect_identical(sent(data)$factor, list("10", "5", NULL, "5"))
  expect_identical(sent(data)$labelled, list("opposite", "0.30000000000000004", NULL, NULL))
})

test_that("a list or a matrix has one cell for each row", {
  data <- data.frame(list = I(list(c(0.5, NA), NULL)), matrix = I(matrix(1:4, 2)))
  expect_identical(sent(data)$list, list(list(0.5, NULL), NULL))
  expect_identical(sent(data)$matrix, list(list(1L, 3L), list(2L, 4L)))
})

test_that("a query repeats a vector, pairs up columns, and encodes the rest", {
  fields <- list(a = c("x y", "%20&"), b = NULL, c = NA, columns = c("\u03c7" = "z_o"))
  expect_identical(as_query(fields), "?a=x%20y&a=%2520%26&c=NA&columns=%CF%87%3Az_o")
})
