\name{replimetrics_error}
\alias{replimetrics_error}
\title{Errors}
\description{
  A request that gets no answer signals an error of class \code{replimetrics_error}, and where one
  fits also of one of these:
  \describe{
    \item{\code{replimetrics_invalid_input}}{The input is invalid or too large.}
    \item{\code{replimetrics_unauthorized}}{The service wants a key, and got none that it knows.}
    \item{\code{replimetrics_unavailable}}{The service could not be reached, or stayed busy.}
  }
}
\section{Elements}{
  \describe{
    \item{\code{status}}{The HTTP status, or \code{NA} if there was no response.}
    \item{\code{field}}{The first field, column or parameter at fault, or \code{NA}.}
    \item{\code{cause}}{What is wrong with that field, or else with the request.}
    \item{\code{errors}}{A data frame of every \code{field} at fault, with its \code{cause}.}
  }
}
\examples{
tryCatch(
  replimetrics_batch("assess", data = 42),
  replimetrics_invalid_input = function(error) c(error$field, error$cause)
)
}
