\name{replimetrics_download}
\alias{replimetrics_download}
\title{Save a Report or a Plot}
\description{Saves a report, a plot or the results of a table as a file.}
\usage{
replimetrics_download(route, data = NULL, ..., file, url = NULL, api_key = NULL)
}
\arguments{
  \item{route}{The whole path below \file{/v1}, such as \code{"report"}, \code{"report/batch"},
    \code{"plots/pair"} or \code{"assess/batch"}.}
  \item{data}{For a route that takes a table: as in \code{\link{replimetrics_batch}}.}
  \item{...}{The fields, by name.}
  \item{file}{The file to write or replace. Its ending chooses the format: \file{.html} or
    \file{.md} for a report, \file{.svg} or \file{.png} for a plot, and \file{.csv}, \file{.json},
    \file{.xlsx} or \file{.dta} for a table.}
  \item{url, api_key}{As in \code{\link{replimetrics}}.}
}
\value{\code{file}, invisibly.}
\examples{
\dontrun{
replimetrics_download(
  "report",
  statistic_o = "t(38) = 2.5", statistic_r = "t(98) = 2.1", file = "report.html"
)
}
}
