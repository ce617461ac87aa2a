# ---- Variance components (Kline, Saggio and Solvsten 2020) ---------------------------------------------
# "Worker" is the first fixed effect, and "firm" the second. A match is a worker at a firm.

less_controls <- function(sample, y, regressors) {
  if (length(regressors) == 0) return(y)
  found <- independent_columns(sample, regressors)
  if (!any(found$kept)) return(y)
  slopes <- backsolve(found$r, crossprod(found$basis, sample$within(y)))
  c(y - columns_of(sample, regressors[found$kept]) %*% slopes)
}

# The regression of the firm effects. `unit` and `noise` have a row for each match of a mover.
regress_effects <- function(covariates, firm, psi, unit, noise) {
  parts <- qr(cbind(1, scale(covariates, scale = FALSE)))
  kept <- seq_len(parts$rank)
  weights <- sums_by(qr.Q(parts)[, kept, drop = FALSE], firm) %*% t(triangle_inverse(qr.R(parts)[kept, kept, drop = FALSE]))
  variance <- colSums((unit %*% weights)^2 * noise)
  data.frame(
    term = c("", colnames(covariates))[parts$pivot[kept]], estimate = c(crossprod(weights, psi)),
    se = sqrt(ifelse(variance > 0, variance, NA)), df = Inf, scale = 1
  )[-1, ]
}

variance_components <- function(sample, outcome, regressors, data, effects, leave_out, level, on = NULL, on_terms = NULL) {
  cat(sample$n, "rows. Taken from the data file: which rows are in the leave-one-out connected set.\n")
  cat("The leverages here are exact. Figures from random projections differ by their simulation error.\n")
  n <- sample$n
  worker <- sample$effects[[1]]
  firm <- sample$effects[[2]]
  y <- less_controls(sample, sample$data[[outcome]], regressors)
  y <- y - mean(y)

  match_id <- group_id(list(worker, firm))
  first <- !duplicated(match_id)
  n_m <- tabulate(match_id)
  n_w <- tabulate(worker)[worker[first]]
  n_f <- tabulate(firm)
  moves <- n_m < n_w
  require_room(sum(moves), length(n_f))
  mover <- group_id(list(worker[first][moves]))
  at <- firm[first][moves]

  # Sweeping out the workers leaves a Laplacian over the firms. This inverse gives effects with a mean of zero.
  counts <- cross_sums(n_m[moves], mover, at)
  shares <- counts / rowSums(counts)
  inverse <- solve(diag(colSums(counts)) - crossprod(counts, shares) + tcrossprod(n_f) / n)
  psi <- c(inverse %*% sums_by(y - ave(y, worker), firm))
  alpha <- ave(y - psi[firm], worker)
  e <- y - alpha - psi[firm]

  # A row of `unit` holds the firm effects of an outcome that is 1 in one row of a mover's match.
  unit <- inverse[at, , drop = FALSE] - sums_by(n_m[moves] / n_w[moves] * inverse[at, , drop = FALSE], mover)[mover, , drop = FALSE]
  squares <- own_mean <- own_gap <- numeric(length(n_m))
  squares[moves] <- unit^2 %*% n_f
  own_mean[moves] <- rowSums(shares[mover, , drop = FALSE] * unit)
  own_gap[moves] <- unit[cbind(seq_along(at), at)] - own_mean[moves]
  h <- 1 / n_w + own_gap
  by_match <- sums_by(y, match_id) * sums_by(e, match_id) / (1 - n_m * h)
  noise <- c(ifelse(moves & leave_out == "match", by_match, sums_by(y * e, match_id) / (1 - h)))
  b <- cbind(1 / n_w - 1 / n - 2 * own_mean + squares - own_gap, squares, own_mean - squares + own_gap)

  plug_in <- c(var(alpha), var(psi[firm]), cov(alpha, psi[firm]))
  corrected <- plug_in - unname(colSums(b * noise)) / (n - 1)
  correlation <- function(v) if (all(v[1:2] > 0)) v[3] / sqrt(v[1] * v[2]) else NA
  share <- c(1, 1, 2) / var(sample$data[[outcome]])
  result <- list(components = data.frame(
    component = c(paste("variance of", effects, "effects"), "covariance", "correlation"),
    plug_in = c(plug_in, correlation(plug_in)), corrected = c(corrected, correlation(corrected)),
    plug_in_share = c(share * plug_in, NA), share = c(share * corrected, NA)
  ))
  show_table("Variance components (the covariance counts twice in the shares)", result$components)
  if (length(on) > 0) {
    covariates <- as.matrix(data[rownames(sample$data), on, drop = FALSE])
    colnames(covariates) <- on_terms
    result$coefficients <- with_intervals(regress_effects(covariates, firm, psi, unit, noise[moves]), level)
    show_table(paste("Regression of the", effects[2], "effects"), result$coefficients)
  }
  result
}
