# ---- Estimation, in base R ---------------------------------------------------------------------------

# Keeps complete rows with positive weight, then drops singletons of the effects until none is left.
estimation_sample <- function(data, needs, condition = NULL, effects = list(), weights = NULL) {
  keep <- complete.cases(data[needs])
  if (!is.null(condition)) keep <- keep & !is.na(data[[condition]]) & data[[condition]] != 0
  if (!is.null(weights)) keep <- keep & data[[weights]] > 0
  d <- data[keep, needs, drop = FALSE]
  repeat {
    alone <- Reduce(`|`, lapply(effects, function(e) { id <- group_id(d[e]); tabulate(id)[id] == 1 }), FALSE)
    if (!any(alone)) return(d)
    d <- d[!alone, , drop = FALSE]
  }
}

# A matrix from pairs of arguments: a term's name, then its value in terms of the variables of d.
columns <- function(d, ...) {
  parts <- lapply(as.list(substitute(list(...)))[-1], eval, d, baseenv())
  is_name <- seq_along(parts) %% 2 == 1
  matrix(vapply(parts[!is_name], function(v) rep_len(as.numeric(v), nrow(d)), numeric(nrow(d))), nrow(d), dimnames = list(NULL, unlist(parts[is_name])))
}

# Numbers the distinct rows of a list of variables from 1.
group_id <- function(variables) {
  number <- function(v) match(v, unique(v))
  Reduce(function(id, v) number(id * (length(id) + 1) + number(v)), variables, 0)
}

# The projection off the effects, for rows scaled by sqrt(w). The largest effect is swept out, and `basis`
# spans what is left of the others' dummies.
effect_space <- function(ids, w) {
  if (length(ids) == 0) return(list(remove = identity, basis = matrix(0, length(w), 0), id = seq_along(w), unit = 0 * w))
  ids <- lapply(ids, function(id) group_id(list(id)))
  ids <- ids[order(-sapply(ids, max))]
  id <- ids[[1]]
  unit <- sqrt(w / rowsum(w, id)[id])
  sweep_largest <- function(m) m - unit * rowsum(unit * m, id)[id, , drop = FALSE]
  basis <- matrix(0, length(w), 0)
  if (length(ids) > 1) {
    dummies <- do.call(cbind, lapply(ids[-1], function(other) sqrt(w) * outer(other, seq_len(max(other)), `==`)))
    parts <- svd(sweep_largest(t(t(dummies) / sqrt(colSums(dummies^2)))), nv = 0)
    basis <- parts$u[, parts$d > 1e-5, drop = FALSE]
  }
  list(remove = function(m) { m <- sweep_largest(m); m - basis %*% crossprod(basis, m) }, basis = basis, id = id, unit = unit)
}

# From left to right, omits a column if under 1e-10 of its centred sum of squares is left.
independent_columns <- function(raw, within, w) {
  centred <- colSums(w * t(t(raw) - colSums(w * raw) / sum(w))^2)
  kept <- integer(0)
  for (j in seq_len(ncol(raw))) {
    left <- sum(qr.resid(qr(within[, kept, drop = FALSE], tol = 0), within[, j])^2)
    if (left > max(1e-10 * centred[j], 1e-24 * sum(w * raw[, j]^2))) kept <- c(kept, j)
  }
  kept
}

# Least squares of y on x. `r` is the triangular factor of the full sample's x, against which rank is judged.
# Where x does not identify every coefficient, this is the solution of least norm.
least_norm <- function(x, y, r) {
  inverse <- backsolve(r, diag(ncol(r)))
  parts <- svd(x %*% inverse, nv = ncol(r))
  good <- which(parts$d > 1e-5)
  b <- inverse %*% parts$v[, good, drop = FALSE] %*% (crossprod(parts$u[, good, drop = FALSE], y) / parts$d[good])
  if (length(good) == ncol(r)) return(b)
  free <- inverse %*% parts$v[, setdiff(seq_len(ncol(r)), good), drop = FALSE]
  free[abs(free) < 1e-7 * sqrt(rowSums(inverse^2))] <- 0
  qr.resid(qr(free, tol = 0), b)
}

triangle <- function(x) qr.R(qr(x, tol = 0))

# Least squares, or two-stage least squares. `refit(rows)` estimates the model again on some of the rows.
fit_model <- function(d, outcome, x, endogenous = NULL, instruments = NULL, effects = list(), cluster = NULL, weights = NULL) {
  w <- if (is.null(weights)) rep(1, nrow(d)) else d[[weights]]
  ids <- lapply(effects, function(e) group_id(d[e]))
  space <- effect_space(ids, w)
  z <- cbind(x, instruments)
  kept <- independent_columns(z, space$remove(sqrt(w) * z), w)
  omitted <- colnames(x)[setdiff(seq_len(ncol(x)), kept)]
  x <- cbind(x[, kept[kept <= ncol(x)], drop = FALSE], endogenous)
  z <- z[, kept, drop = FALSE]
  first_r <- triangle(space$remove(sqrt(w) * z))
  stages <- function(rows, space) {
    within <- function(m) space$remove(sqrt(w[rows]) * m[rows, , drop = FALSE])
    fitted <- if (is.null(endogenous)) within(x) else within(z) %*% least_norm(within(z), within(x), first_r)
    list(x = within(x), fitted = fitted, y = within(cbind(d[[outcome]])))
  }
  full <- stages(seq_len(nrow(d)), space)
  r <- triangle(full$fitted)
  b <- least_norm(full$fitted, full$y, r)
  refit <- function(rows) with(stages(rows, effect_space(lapply(ids, `[`, rows), w[rows])), least_norm(fitted, y, r))
  list(
    terms = colnames(x), omitted = omitted, b = c(b), x = full$fitted, r = r, e = c(full$y - full$x %*% b), y = d[[outcome]],
    w = w, ids = ids, space = space, refit = refit, clusters = lapply(cluster, function(name) group_id(d[name]))
  )
}

# ---- Variances ---------------------------------------------------------------------------------------

variance <- function(fit, kind) {
  n <- length(fit$e)
  g <- if (length(fit$clusters) > 0) fit$clusters[[1]] else seq_len(n)
  G <- min(n, unlist(lapply(fit$clusters, max)))
  inverse <- backsolve(fit$r, diag(ncol(fit$r)))
  basis <- cbind(fit$x %*% inverse, fit$space$basis)
  influence <- fit$x %*% inverse %*% t(inverse)
  scores <- function(e, by) rowsum(influence * e, by)
  # K counts levels - 1 for each effect; cr1 leaves out those that are nested in a cluster variable.
  K <- function(ids) length(fit$b) + min(1, length(fit$ids)) + sum(unlist(lapply(ids, max)) - 1)
  crosses <- function(id) all(vapply(fit$clusters, function(by) max(group_id(list(id, by))) > max(id), TRUE))
  by_leverage <- function(power) {
    left <- 1 - rowSums(basis^2) - fit$space$unit^2
    crossprod(influence * ifelse(left > 1e-9, fit$e / abs(left)^power, 0))
  }
  # A row for each cluster: the estimates without it, less the estimates.
  shifts <- function() do.call(rbind, lapply(seq_len(G), function(own) c(fit$refit(which(g != own))) - fit$b))
  cr0 <- function() {
    v <- crossprod(scores(fit$e, g))
    if (length(fit$clusters) < 2) return(v)
    v <- v + crossprod(scores(fit$e, fit$clusters[[2]])) - crossprod(scores(fit$e, group_id(fit$clusters)))
    parts <- eigen(v, symmetric = TRUE)
    if (all(parts$values >= 0)) v else parts$vectors %*% (pmax(parts$values, 0) * t(parts$vectors))
  }
  cr2_residuals <- function(rows) {
    same_level <- outer(fit$space$id[rows], fit$space$id[rows], `==`)
    hat <- tcrossprod(basis[rows, , drop = FALSE]) + same_level * tcrossprod(fit$space$unit[rows])
    parts <- eigen(diag(length(rows)) - hat, symmetric = TRUE)
    c(parts$vectors %*% (ifelse(parts$values > 1e-10, abs(parts$values)^-0.5, 0) * crossprod(parts$vectors, fit$e[rows])))
  }
  switch(kind,
    "iid" = tcrossprod(inverse) * sum(fit$e^2) / (n - K(fit$ids)),
    "hc1" = crossprod(influence * fit$e) * n / (n - K(fit$ids)),
    "hc2" = by_leverage(0.5),
    "hc3" = by_leverage(1),
    "cr0" = cr0(),
    "cr1" = cr0() * (n - 1) / (n - K(Filter(crosses, fit$ids))) * G / (G - 1),
    "cr2" = crossprod(scores(unsplit(lapply(split(seq_len(n), g), cr2_residuals), g), g)),
    "cr3" = crossprod(shifts()) * (G - 1) / G,
    "jackknife" = crossprod(shifts()),
    "leave-out" = {
      v <- -crossprod(scores(sqrt(fit$w) * (fit$y - weighted.mean(fit$y, fit$w)), g), shifts())
      (v + t(v)) / 2
    }
  )
}

# Prints the estimates and their standard errors, and returns them. A negative variance gives NA.
report <- function(fit, se) {
  v <- diag(variance(fit, se))
  table <- data.frame(term = fit$terms, estimate = fit$b, se = ifelse(v > 0, sqrt(abs(v)), NA))
  cat(length(fit$e), "rows,", se, "standard errors\n")
  print(table, digits = 10, row.names = FALSE)
  if (length(fit$omitted) > 0) cat("Omitted as collinear:", paste(fit$omitted, collapse = ", "), "\n")
  table
}
