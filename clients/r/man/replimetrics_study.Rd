\name{replimetrics_study}
\alias{replimetrics_study}
\title{A Test or a Model as a Study}
\description{
  Every function that takes fields also takes a test or a model as \code{original} or
  \code{replication} (or as \code{study}, for the route \code{"read"}), and \code{term}, the
  coefficient of interest. For \code{"multi/assess"}, \code{replication} is a list of them.
  Call \code{replimetrics_study} yourself to see what is sent, or if the two models name the term
  differently.
}
\usage{
replimetrics_study(fit, term = NULL)
}
\arguments{
  \item{fit}{A result of \code{t.test}, of Pearson's \code{cor.test}, or of \code{lm}, \code{glm}
    or \code{survival::coxph}.}
  \item{term}{The name of a coefficient, as \code{coef(fit)} shows it. A model with only one besides
    its intercept needs none.}
}
\details{
  A t-test is sent as its t and degrees of freedom, and with one sample or pairs as the measure
  \code{dz}. A correlation is sent with its sample size.

  A term is sent as its coefficient, its standard error and the sample size. It is a log odds ratio
  with a logit link, a log risk ratio with a log link for events, a log hazard ratio in a Cox model,
  and otherwise in the outcome's own units, which must be the same in both studies. Its z-value is
  the coefficient over its standard error, which overstates the evidence of a linear model with few
  degrees of freedom. Below 30, a message says so.

  Signs count, so code the groups in the same order in both studies.
}
\value{A list of the study's fields, without their ending \code{_o} or \code{_r}.}
\examples{
replimetrics_study(glm(am ~ wt + hp, binomial, mtcars), "wt")

\dontrun{
replimetrics("assess", original = lm(y ~ x + age, first), replication = lm(y ~ x + age, second),
             term = "x")
}
}
