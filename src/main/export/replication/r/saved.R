# ---- Saved variables -----------------------------------------------------------------------------------

linear_fit <- function(fit) c(fit$outcomes) - c(fit$e) / sqrt(fit$sample$w)

# A working regression has a `link`, with the model's own outcome and weights, and the mean at a fitted value.
as_mean <- function(fit, linear) if (is.null(fit$link)) linear else fit$link$mean(linear)

# Each of these gives a value for each row of the fit's sample.
saved_fitted <- function(fit) as_mean(fit, linear_fit(fit))

saved_residual <- function(fit) if (is.null(fit$link)) c(fit$e) / sqrt(fit$sample$w) else fit$link$outcome - saved_fitted(fit)

# The outcome less the error of the refit without the cluster, with whatever only that cluster identifies projected out.
saved_leftOut <- function(fit) {
  sample <- fit$sample
  cluster <- sample$clusters[[1]]
  errors <- for_each_cluster(cluster, function(out) {
    require_room(sample$n, length(out))
    rows <- matrix(0, sample$n, length(out))
    rows[cbind(out, seq_along(out))] <- 1
    root <- inverse_root(sample$space$remove(rows)[out, , drop = FALSE])$root
    root %*% crossprod(root, fit$e[out] - fit$x[out, , drop = FALSE] %*% refit(fit, out)$shift)
  })
  as_mean(fit, c(fit$outcomes) - unlist(errors)[order(order(cluster))] / sqrt(sample$w))
}

# The effect at `place`. Each but the first has a weighted mean of zero, so that the first holds the constant.
saved_effect <- function(fit, terms, place) {
  w <- if (is.null(fit$link)) fit$sample$w else fit$link$weights
  ids <- fit$sample$effects
  total <- linear_fit(fit) - c(columns_of(fit$sample, terms[fit$terms]) %*% fit$to_terms %*% fit$b)
  means <- function(m, id) (sums_by(w * m, id) / c(sums_by(w, id)))[id, , drop = FALSE]
  effects <- vector("list", length(ids))
  largest <- which.max(sapply(ids, max))
  others <- seq_along(ids)[-largest]
  if (length(others) > 0) {
    levels <- sapply(ids[others], max)
    require_room(length(w), sum(levels))
    dummies <- do.call(cbind, lapply(ids[others], function(id) outer(id, seq_len(max(id)), "==") + 0))
    swept <- function(m) sqrt(w) * (m - means(m, ids[[largest]]))
    b <- qr.coef(qr(swept(dummies)), swept(cbind(total)))
    effects[others] <- Map(`[`, split(replace(b, is.na(b), 0), rep(others, levels)), ids[others])
  }
  effects[[largest]] <- c(means(cbind(total - Reduce(`+`, effects[others], 0)), ids[[largest]]))
  centres <- sapply(effects, weighted.mean, w)
  effects[[place]] - centres[place] + (place == 1) * sum(centres)
}

# The values as a variable of the data, missing outside the sample.
as_variable <- function(data, fit, values) replace(rep(NA_real_, nrow(data)), as.integer(rownames(fit$sample$data)), values)
