# ---- Poisson, logit and probit -------------------------------------------------------------------------

# With mu the mean at the index eta: `information` is mu'^2 / Var(mu), and `score` is the slope of a row's likelihood.
binary_family <- function(share, density, quantile) {
  ratio <- function(t) exp(density(t, log = TRUE) - share(t, log.p = TRUE))
  list(
    binary = TRUE, link = quantile, mean = share,
    information = function(eta) ratio(eta) * ratio(-eta),
    score = function(y, eta) (2 * y - 1) * ratio((2 * y - 1) * eta),
    loss = function(y, eta) -share((2 * y - 1) * eta, log.p = TRUE)
  )
}

families <- list(
  poisson = list(
    binary = FALSE, link = log, mean = exp, information = exp,
    score = function(y, eta) y - exp(eta), loss = function(y, eta) exp(eta) - y * eta
  ),
  logit = binary_family(plogis, dlogis, qlogis),
  probit = binary_family(pnorm, dnorm, qnorm)
)

reweighted <- function(sample, w) {
  space <- effect_space(sample$effects, w)
  within <- function(m) space$remove(space$remove(sqrt(w) * as.matrix(m)))
  replace(sample, c("w", "space", "within"), list(w, space, within))
}

# The fitted values of a regression on the columns x and the effects, as a function of its outcome.
projection_on <- function(sample, x, w) {
  within <- reweighted(sample, w)$within
  x <- within(x)
  parts <- qr(x, tol = 1e-14)
  function(target) {
    left <- within(target)
    b <- qr.coef(parts, left)
    target - c(left - x %*% replace(b, is.na(b), 0)) / sqrt(w)
  }
}

# The rows in levels of an effect whose outcomes are all 0, or in a binary model all 1.
in_constant_levels <- function(sample, y, family) {
  constant <- function(id) {
    positive <- sums_by(as.numeric(y > 0), id)[id]
    !isFALSE(attr(id, "constant")) & (positive == 0 | family$binary & positive == tabulate(id)[id])
  }
  Reduce(`|`, lapply(sample$effects, constant), FALSE)
}

# Rows are separated if a sum of terms and effects is zero on all others, and on these has the sign `outward`, in which
# their fit improves for ever. A step of the fit that is nearly such a sum starts Correia, Guimaraes and Zylkin's
# iterative rectifier. Gives FALSE if it finds none.
separated_by <- function(step, sample, x, outward) {
  inward <- function(u) max(0, abs(u[outward * u <= 0]))
  reach <- max(outward * step)
  if (reach < 0.01 || inward(step) > 1e-3 * reach) return(FALSE)
  moving <- outward * step > 10 * inward(step)
  project <- projection_on(sample, x, ifelse(moving, 1, 1e5))
  u <- moving * step / reach
  for (round in 1:50) {
    u <- project(u * (outward * u > 0))
    if (max(outward * u) < 1e-3) break
    if (inward(u) < 1e-11) return(outward * u > 1e-6)
  }
  FALSE
}

# Iteratively reweighted least squares, until the index has settled. Gives it, or else the rows to drop.
maximise <- function(sample, y, offset, regressors, family) {
  constant <- in_constant_levels(sample, y, family)
  if (any(constant)) return(list(drop = constant))
  x <- design_of(sample, centre_terms(sample, regressors))$basis / sqrt(sample$w)
  outward <- ifelse(y == 0, -1, as.numeric(family$binary))
  loss <- function(eta) sum(sample$w * family$loss(y, eta))
  start <- family$link((y + weighted.mean(y, sample$w)) / 2)
  eta <- offset + projection_on(sample, x, sample$w * family$information(start))(start - offset)
  for (iteration in 1:500) {
    working <- working_parts(family, y, eta)
    step <- projection_on(sample, x, sample$w * working$information)(working$residual)
    if (all(abs(step) < 1e-10 * (1 + abs(eta)))) return(list(index = eta + step))
    separated <- separated_by(step, sample, x, outward)
    if (any(separated)) return(list(drop = separated))
    before <- loss(eta)
    for (halving in 1:60) if (isTRUE(loss(eta + step) <= before + 1e-12 * abs(before))) break else step <- step / 2
    eta <- eta + step
  }
  decline("the likelihood did not reach a maximum")
}

working_parts <- function(family, y, eta) {
  information <- pmax(family$information(eta), 1e-100)
  list(information = information, residual = family$score(y, eta) / information)
}

# The fit is the working regression at the estimate. Every kind of standard error is that regression's, so that the
# jackknife is linearised, except for iid: the inverse of the information, with the weights scaled to a mean of 1.
maximum_likelihood <- function(sample, outcome, regressors, family, offset = NULL) {
  family <- families[[family]]
  rows <- sample$n
  repeat {
    y <- sample$data[[outcome]]
    known <- if (is.null(offset)) 0 else sample$data[[offset]]
    found <- maximise(sample, y, known, regressors, family)
    if (is.null(found$drop)) break
    if (all(found$drop)) decline("every row is predicted perfectly")
    sample <- sample$without(found$drop)
  }
  if (sample$n < rows) cat(rows - sample$n, "rows are dropped as perfectly predicted, or as singletons after that.\n")
  parts <- working_parts(family, y, found$index)
  working <- reweighted(sample, sample$w * parts$information)
  fit <- fit_outcomes(working, design_of(working, centre_terms(working, regressors)), found$index - known + parts$residual)
  errors <- lapply(se_kinds, function(kind) function() kind(fit))
  errors$iid <- function() list(variances = function(mix) list(diag(nrow(fit$b)) * mean(sample$w)), df = Inf)
  link <- list(outcome = y, weights = sample$w, mean = function(linear) family$mean(linear + known))
  c(fit, list(own_errors = errors, link = link))
}
