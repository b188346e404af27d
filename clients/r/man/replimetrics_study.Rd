\name{replimetrics_study}
\alias{replimetrics_study}
\title{A Test or a Model as a Study}
\description{
  Every function that takes fields also takes a test or a model as \code{original} or
  \code{replication} (or as \code{study}, for the route \code{"read"}), with \code{term} and
  \code{vcov}. For \code{"multi/assess"}, \code{replication} is a list of them.
  Call \code{replimetrics_study} yourself to see what is sent, or if the two models name the term
  differently.
}
\usage{
replimetrics_study(fit, term = NULL, vcov = NULL)
}
\arguments{
  \item{fit}{A result of \code{t.test}, Pearson's \code{cor.test}, \code{chisq.test},
    \code{fisher.test}, \code{prop.test} or \code{wilcox.test}; a model with \code{coef} and
    \code{vcov}; a \code{coeftest}; or rows of \code{broom::tidy}.}
  \item{term}{The name of a coefficient, as \code{summary(fit)} shows it. A model with only one
    besides its intercept needs none.}
  \item{vcov}{A covariance matrix, or a function of the fit that gives one, in place of its own.}
}
\details{
  A study keeps the p-value that R prints for it. A fit that prints none, such as lme4's
  \code{lmer}, is taken as normal, which overstates the evidence of few clusters: with lmerTest, its
  degrees of freedom are used.

  A t-test of one sample or of pairs has the measure \code{dz}, and a difference's \code{mu} is the
  \code{null_value}. A test of counts or ranks is sent as a z-value. If it keeps no sign, add
  \code{same_direction}.

  A model's link and offset decide whether its term is a log odds, risk, rate or hazard ratio.
  Otherwise it is in its own units, which must be the same in both studies. A polynomial or sum
  contrast of two levels becomes their difference. A sample size is sent only where rows or trials
  stand for people; your own \code{n_o} or \code{n_r} replaces it.

  A fit that is separated or did not converge is refused, and so are studies with different links or
  null values. A table of coefficients hides most of this, so prefer the fit itself.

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
