# ---- Varying slopes ------------------------------------------------------------------------------------

# Whether every product that divides the term is among `terms`, so that its variables may take any origin.
has_lower_terms <- function(powers, terms) {
  tidy <- function(p) (p[p > 0])[order(names(p[p > 0]))]
  is_held <- function(v) {
    lower <- tidy(replace(powers, v, powers[[v]] - 1))
    any(vapply(terms, function(term) identical(tidy(term$powers), lower), TRUE)) && has_lower_terms(lower, terms)
  }
  sum(powers) <= 1 || all(vapply(names(powers), is_held, TRUE))
}

# An effect's ids, with what it spans in each level as the columns of the attribute "span". With a constant, each
# variable is measured from its first value in the level, wherever that leaves the span as it is.
with_slopes <- function(id, d, slopes) {
  if (is.null(slopes)) return(id)
  column <- function(term) {
    centred <- slopes$constant && has_lower_terms(term$powers, slopes$terms)
    variable <- function(v) (d[[v]] - centred * d[[v]][match(id, id)])^term$powers[[v]]
    values <- Reduce(`*`, lapply(names(term$powers), variable), rep(1, nrow(d)))
    values - slopes$constant * values[match(id, id)]
  }
  span <- do.call(cbind, c(if (slopes$constant) list(rep(1, nrow(d))), lapply(slopes$terms, column)))
  structure(id, span = level_basis(span, id, TRUE, 1e-10), constant = slopes$constant)
}

# Gram-Schmidt within every level at once, on the rows in `keep`. A column that adds nothing to a level is zero there.
level_basis <- function(span, id, keep, tolerance) {
  inner <- function(a, b) sums_by(keep * a * b, id)[id]
  for (j in seq_len(ncol(span))) {
    before <- inner(span[, j], span[, j])
    for (l in rep(seq_len(j - 1), 2)) span[, j] <- span[, j] - span[, l] * inner(span[, l], span[, j])
    left <- inner(span[, j], span[, j])
    span[, j] <- ifelse(left > tolerance * before, span[, j] / sqrt(left), 0)
  }
  span
}

# effect_space() where some effect has slopes. `unit` then has a column for each direction that a level spans.
sloped_space <- function(ids, w, keep) {
  span_of <- function(id) sqrt(w) * if (is.null(attr(id, "span"))) matrix(1, length(w)) else attr(id, "span")
  ids <- ids[order(-sapply(ids, function(id) max(id) * ncol(span_of(id))))]
  id <- c(ids[[1]])
  # A level with no row in `keep` has no bearing on those rows, and is estimated on its own.
  used <- keep | sums_by(keep * w, id)[id] == 0
  unit <- level_basis(span_of(ids[[1]]), id, used, 1e-20)
  each <- seq_len(ncol(unit))
  sweep_out <- function(m) {
    for (j in each) m <- m - unit[, j] * sums_by(used * unit[, j] * m, id)[id, , drop = FALSE]
    m
  }
  rank <- sum(sums_by(unit^2, id) > 0)
  space <- list(remove = sweep_out, rank = rank, id = id, unit = unit, basis = function() matrix(0, length(w), 0))
  if (length(ids) == 1) return(space)

  # Least squares on what that leaves of the other effects' columns, which are never formed.
  sets_of <- function(id) lapply(asplit(span_of(id), 2), function(v) list(id = c(id), v = c(v)))
  others <- do.call(c, lapply(ids[-1], sets_of))
  starts <- cumsum(c(0, sapply(others, function(o) max(o$id))))[seq_along(others)]
  by_level <- function(m) do.call(rbind, lapply(others, function(o) sums_by(keep * o$v * m, o$id)))
  by_row <- function(b) sweep_out(Reduce(`+`, Map(function(o, at) o$v * b[at + o$id, , drop = FALSE], others, starts)))
  shared <- function(a) do.call(cbind, lapply(others, function(o) cross_sums(keep * a$v * o$v, a$id, o$id)))
  products <- do.call(rbind, lapply(others, shared))
  # A column is judged against its size on all rows, since those in `keep` may hold only its rounding.
  size <- sqrt(unlist(lapply(others, function(o) sums_by(o$v^2, o$id))))
  size[size == 0] <- 1
  for (j in each) products <- products - crossprod(shared(list(id = id, v = unit[, j])))
  root <- inverse_root(products / tcrossprod(size))$root / size
  modifyList(space, list(
    remove = function(m) {
      m <- sweep_out(m)
      m - by_row(root %*% crossprod(root, by_level(m)))
    },
    rank = rank + ncol(root),
    basis = function() {
      require_room(length(w), ncol(root))
      by_row(root)
    }
  ))
}

# The largest effect's unit vectors, with a column for each level and direction.
level_columns <- function(space) {
  do.call(cbind, lapply(asplit(space$unit, 2), function(v) cross_sums(c(v), seq_along(v), space$id)))
}
