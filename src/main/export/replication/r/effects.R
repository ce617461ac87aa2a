# ---- Fixed effects -------------------------------------------------------------------------------------

# The space of the effects' dummies, for rows scaled by sqrt(w).
#   remove(m)  the residuals of m from the effects, which are estimated on the rows in `keep` alone
#   rank       the rank of all the dummies
#   id, unit   the effect with most levels, and each row's entry in its dummy of unit length
#   basis()    an orthonormal basis of what that effect leaves of the others' dummies
effect_space <- function(ids, w, keep = TRUE) {
  space <- list(remove = identity, rank = 0, id = NULL, unit = 0, basis = function() matrix(0, length(w), 0))
  if (length(ids) == 0) return(space)
  if (any(sapply(ids, function(id) !is.null(attr(id, "span"))))) return(sloped_space(ids, w, keep))
  ids <- ids[order(-sapply(ids, max))]
  id <- ids[[1]]
  # A level with no row in `keep` has no bearing on those rows, and is estimated on its own.
  used <- keep | sums_by(keep * w, id)[id] == 0
  totals <- c(sums_by(used * w, id))
  unit <- sqrt(w / totals[id])
  demean <- function(m) m - unit * sums_by(used * unit * m, id)[id, , drop = FALSE]
  space <- modifyList(space, list(remove = demean, rank = max(id), id = id, unit = unit))
  if (length(ids) == 1) return(space)

  # Least squares on the other effects' demeaned dummies D, which are never formed.
  others <- ids[-1]
  starts <- cumsum(c(0, sapply(others, max)))[seq_along(others)]
  by_level <- function(m) do.call(rbind, lapply(others, sums_by, m = keep * sqrt(w) * m))
  by_row <- function(b) demean(sqrt(w) * Reduce(`+`, Map(function(o, at) b[at + o, , drop = FALSE], others, starts)))
  shared <- function(a) do.call(cbind, lapply(others, cross_sums, v = keep * w, a = a))
  products <- do.call(rbind, lapply(others, shared))
  size <- sqrt(ifelse(diag(products) > 0, diag(products), 1))
  root <- inverse_root((products - crossprod(shared(id) / sqrt(totals))) / tcrossprod(size))$root / size
  modifyList(space, list(
    remove = function(m) {
      m <- demean(m)
      m - by_row(root %*% crossprod(root, by_level(m)))
    },
    rank = max(id) + ncol(root),
    basis = function() {
      require_room(length(w), ncol(root))
      by_row(root)
    }
  ))
}
