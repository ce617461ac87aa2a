# ---- Least squares -------------------------------------------------------------------------------------

# A fit adds to its design the regressors x, and their coefficients b and residuals e for each outcome.
# All is in the coordinates of the orthonormal basis, in which the bread of every sandwich is the identity.
# An estimator may add project(x, keep, remove), which a refit applies to the regressors, and own_tests(fit, table,
# se, level) with show_own(result), for what it reports besides the coefficients.
fit_outcomes <- function(sample, design, outcomes, x = design$basis) {
  y <- sample$within(outcomes)
  b <- crossprod(design$basis, y)
  c(design, list(
    sample = sample, outcomes = as.matrix(outcomes), x = x, b = b, e = y - x %*% b,
    to_terms = design$uncentre %*% design$to_centred
  ))
}

least_squares <- function(sample, outcome, regressors) {
  fit_outcomes(sample, design_of(sample, centre_terms(sample, regressors)), sample$data[[outcome]])
}

# Each kind of standard error is a function of a fit, and gives
#   variances(mix)  a list of variances of b, for the outcome outcomes %*% mix; only the two-way jackknife has several
#   df              the degrees of freedom, unless it also gives
#   adjustment      what the degrees of freedom of each contrast are worked out from
#   repair(v)       for a variance that may have negative eigenvalues
se_kinds <- list()

# An estimator whose standard errors are not those of least squares brings `own_errors`, a function for each of its kinds.
uncertainty_of <- function(fit, se) {
  modifyList(list(repair = identity), if (is.null(fit$own_errors)) se_kinds[[se]](fit) else fit$own_errors[[se]]())
}
