# ---- The sample ----------------------------------------------------------------------------------------

# Keeps complete rows with positive weight, then drops singletons of the effects until none is left. A level is
# a singleton if it has no more rows than parameters. `slopes` holds each effect's varying slopes, or NULL.
# `within(m)` scales the rows of m by the roots of their weights, and removes the fixed effects.
# `without(rows)` is the sample once those rows are dropped, and any singletons that this makes.
estimation_sample <- function(data, needs, condition = NULL, effects = list(), cluster = NULL, weights = NULL,
                              slopes = vector("list", length(effects))) {
  given <- as.list(environment())
  keep <- complete.cases(data[needs])
  if (!is.null(condition)) keep <- keep & !is.na(data[[condition]]) & data[[condition]] != 0
  if (!is.null(weights)) keep <- keep & data[[weights]] > 0
  d <- data[keep, needs, drop = FALSE]
  parameters <- lapply(slopes, function(own) if (is.null(own)) 1 else own$constant + length(own$terms))
  repeat {
    ids <- lapply(effects, function(names) group_id(d[names]))
    alone <- Reduce(`|`, Map(function(id, most) tabulate(id)[id] <= most, ids, parameters), FALSE)
    if (!any(alone)) break
    d <- d[!alone, , drop = FALSE]
  }
  ids <- Map(function(id, own) if (is.null(own)) id else with_slopes(id, d, own), ids, slopes)
  n <- nrow(d)
  w <- if (is.null(weights)) rep(1, n) else d[[weights]]
  space <- effect_space(ids, w)
  # Without a cluster variable, each row is a cluster.
  clusters <- if (is.null(cluster)) list(seq_len(n)) else lapply(cluster, function(name) group_id(d[name]))
  list(
    data = d, n = n, w = w, effects = ids, space = space, clusters = clusters, G = min(sapply(clusters, max)),
    without = function(rows) do.call(estimation_sample, replace(given, c("data", "condition"), list(d[!rows, , drop = FALSE], NULL))),
    within = function(m) space$remove(space$remove(sqrt(w) * as.matrix(m))) # twice, against rounding
  )
}
