# ---- Simultaneous bands --------------------------------------------------------------------------------

# A sup-t band. The critical value c is the quantile of the largest of correlated normal draws, and each term's
# margin is the quantile of its own t distribution at pnorm(c). The draws are R's own.
simultaneous_band <- function(fit, uncertainty, contrasts, table, level, draws = 1e5) {
  usable <- !is.na(table$se)
  critical <- NA_real_
  if (any(usable)) {
    rows <- contrasts[usable, , drop = FALSE] %*% fit$to_terms
    v <- rows %*% uncertainty$repair(uncertainty$variances(1)[[1]]) %*% t(rows)
    diag(v) <- table$se[usable]^2
    parts <- eigen(cov2cor(v), symmetric = TRUE)
    root <- t(parts$vectors) * sqrt(pmax(parts$values, 0)) # negative eigenvalues are dropped
    root <- t(t(root) / sqrt(colSums(root^2)))
    set.seed(1)
    largest <- replicate(draws / 1000, {
      z <- abs(matrix(rnorm(1000 * nrow(root)), 1000) %*% root)
      z[cbind(1:1000, max.col(z, "first"))]
    })
    critical <- max(quantile(largest, level, names = FALSE), qnorm((1 + level) / 2))
  }
  margin <- qt(pnorm(critical), table$df) * table$se / table$scale
  data.frame(
    term = table$term, critical = rep(critical, nrow(table)), lower = table$estimate - margin, upper = table$estimate + margin
  )
}
