\name{replimetrics_start}
\alias{replimetrics_start}
\alias{replimetrics_stop}
\title{Start and Stop a Service of Your Own}
\description{
  \code{replimetrics_start} runs the program of the Python package \sQuote{replimetrics} as a
  service that only this computer can reach, and waits until it is ready. Every call without a
  \code{url} then goes to it, until \code{replimetrics_stop} is called or R ends. It needs the R
  package \pkg{processx}.
}
\usage{
replimetrics_start(command = "replimetrics", port = 0)

replimetrics_stop()
}
\arguments{
  \item{command}{The program's name on the \env{PATH}, or its path.}
  \item{port}{The port to listen on. With 0 a free one is chosen.}
}
\value{
  \code{replimetrics_start} gives the service's address, invisibly. That is also the address of its
  web page. If one has been started already, it is kept.
}
\examples{
\dontrun{
replimetrics_start()
replimetrics("power", z_o = 2.5, c = 2)
replimetrics_stop()
}
}
