# ---- Joint tests ---------------------------------------------------------------------------------------

# Orthonormal rows with the same span, or NULL if one row follows from the others. Sparse rows go first, so that
# the powers of a variable are told apart without rounding.
orthonormal_rows <- function(rows) {
  basis <- matrix(0, 0, ncol(rows))
  for (j in order(rowSums(rows != 0))) {
    left <- rows[j, ]
    size <- abs(left) + crossprod(abs(basis), abs(basis %*% left))
    for (pass in 1:2) left <- left - c(crossprod(basis, basis %*% left))
    if (all(abs(left) <= 1e-10 * size)) return(NULL)
    basis <- rbind(basis, left / sqrt(sum(left^2)))
  }
  basis
}

# The F test that the contrasts are all zero: its degrees of freedom, and its statistic as a function of b and
# its variances. That is Hotelling's approximation where the degrees of freedom are adjusted, and else Wald / q.
# Of several variances it takes the least statistic among those that are positive definite. NULL if there is no test.
f_test <- function(fit, uncertainty, contrasts) {
  q <- nrow(contrasts)
  rows <- if (q > 0) orthonormal_rows(unname(contrasts) %*% fit$uncentre)
  if (is.null(rows)) return(NULL)
  rows <- t(qr.Q(qr(t(rows %*% fit$to_centred), LAPACK = TRUE)))
  reference <- reference_of(uncertainty, rows)
  df <- if (is.null(uncertainty$adjustment) || isTRUE(reference$is_plain)) reference$df else reference$df - q + 1
  if (!isTRUE(df > 1e-8)) return(NULL)
  statistic <- function(b, variances, noise = 0) {
    wald <- sapply(variances, function(v) {
      parts <- eigen(rows %*% uncertainty$repair(v) %*% t(rows), symmetric = TRUE)
      if (parts$values[q] <= max(noise, 1e-10 * parts$values[1])) return(Inf)
      sum(crossprod(parts$vectors, rows %*% b)^2 / parts$values)
    })
    reference$scale^2 * min(wald) / q * if (is.finite(df)) df / reference$df else 1
  }
  list(q = q, df = df, scale = reference$scale, statistic = statistic)
}

# The test for the outcome outcomes %*% mix. Its figures are NA where it cannot be made.
joint_test <- function(fit, uncertainty, contrasts, mix = 1, test = f_test(fit, uncertainty, contrasts)) {
  result <- data.frame(F = NA_real_, df1 = nrow(contrasts), df2 = NA_real_, p = NA_real_)
  statistic <- if (is.null(test)) Inf else test$statistic(fit$b %*% mix, uncertainty$variances(mix), noise_of(fit, mix))
  if (is.finite(statistic)) result[-2] <- list(statistic, test$df, pf(statistic, test$q, test$df, lower.tail = FALSE))
  result
}
