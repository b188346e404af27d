library(testthat)
library(replimetrics)

test_check("replimetrics")
