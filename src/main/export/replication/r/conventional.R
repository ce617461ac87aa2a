# ---- Conventional standard errors ----------------------------------------------------------------------

# n - K, where K counts the fixed effects by their rank.
residual_df <- function(fit, effects_rank = fit$sample$space$rank) {
  df <- fit$sample$n - length(fit$terms) - effects_rank
  if (df <= 0) decline("no degrees of freedom are left")
  df
}

se_kinds$iid <- function(fit) {
  df <- residual_df(fit)
  list(variances = function(mix) list(diag(nrow(fit$b)) * sum((fit$e %*% mix)^2) / df), df = df)
}

# The sandwich with each row's squared residual multiplied by `factor`.
robust <- function(fit, factor) {
  list(variances = function(mix) list(crossprod(fit$basis * c(fit$e %*% mix) * sqrt(factor))), df = residual_df(fit))
}

# (1 - leverage)^-power, or 0 for a row that is fitted exactly. Leverage includes the fixed effects.
by_leverage <- function(fit, power) {
  space <- fit$sample$space
  left <- 1 - rowSums(fit$basis^2) - rowSums(cbind(space$unit^2)) - rowSums(space$basis()^2)
  ifelse(left > 1e-9, abs(left)^-power, 0)
}

se_kinds$hc1 <- function(fit) robust(fit, fit$sample$n / residual_df(fit))
se_kinds$hc2 <- function(fit) robust(fit, by_leverage(fit, 1))
se_kinds$hc3 <- function(fit) robust(fit, by_leverage(fit, 2))

# With two cluster variables, V1 + V2 - V12.
clustered <- function(fit, factor) {
  clusters <- fit$sample$clusters
  variances <- function(mix) {
    meat <- function(by) factor * crossprod(sums_by(fit$basis * c(fit$e %*% mix), by))
    if (length(clusters) == 1) return(list(meat(clusters[[1]])))
    list(meat(clusters[[1]]) + meat(clusters[[2]]) - meat(group_id(clusters)))
  }
  # Negative eigenvalues are set to zero in the variance of the terms as written.
  repair <- function(v) {
    values <- eigen(v, symmetric = TRUE, only.values = TRUE)$values
    if (min(values) >= -1e-12 * max(values)) return(v)
    written <- fit$to_terms %*% v %*% t(fit$to_terms)
    falling <- order(-abs(diag(written))) # this order keeps the digits of the small eigenvalues
    parts <- eigen(written[falling, falling], symmetric = TRUE)
    negative <- t(t(parts$vectors) * sqrt(pmax(-parts$values, 0)))[order(falling), , drop = FALSE]
    v + tcrossprod(backsolve(fit$to_centred, solve(fit$uncentre, negative, tol = 0)))
  }
  list(variances = variances, df = fit$sample$G - 1, repair = if (length(clusters) == 2) repair else identity)
}

se_kinds$cr0 <- function(fit) clustered(fit, 1)

# K counts the rank of the intercept and of the effects that are nested in no cluster variable, and every varying slope.
se_kinds$cr1 <- function(fit) {
  s <- fit$sample
  dummies <- lapply(Filter(function(id) !isFALSE(attr(id, "constant")), s$effects), c)
  crossing <- Filter(function(id) !any(sapply(s$clusters, is_nested, id = id)), dummies)
  slopes_of <- function(id) if (is.null(attr(id, "span"))) 0 else max(id) * (ncol(attr(id, "span")) - attr(id, "constant"))
  rank <- sum(vapply(s$effects, slopes_of, 0)) + max(length(dummies) > 0, effect_space(crossing, s$w)$rank)
  clustered(fit, (s$n - 1) / residual_df(fit, rank) * s$G / (s$G - 1))
}
