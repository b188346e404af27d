# The peer over HTTP: ReplicationSuccess behind plumber. Usage: Rscript plumber.R PORT
library(plumber)
library(ReplicationSuccess)

pr() |>
  pr_set_serializer(serializer_unboxed_json(digits = NA)) |>
  pr_get("/healthz", function() list(status = "ok")) |>
  pr_get("/v1/p-value", function(z_o, z_r, c) {
    list(p = pSceptical(as.numeric(z_o), as.numeric(z_r), as.numeric(c), type = "controlled"))
  }) |>
  pr_run(port = as.integer(commandArgs(trailingOnly = TRUE)), docs = FALSE, quiet = TRUE)
