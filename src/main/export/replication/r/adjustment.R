# ---- Adjusted degrees of freedom -----------------------------------------------------------------------
# For the jackknife and CR2, cluster g adds (w_g' y)^2 to the variance of a contrast, and the reference
# distribution follows from the matrix L with L_gh = w_g' w_h. No w_g is formed. Up to its sign it is
# (I - H) a_g - X d_g, where a_g is zero outside the cluster, and d_g is zero unless the refit is unidentified.
# With H = U U' and c_g = U' a_g, that gives L_gh = 1{g = h} a_g' a_g - c_g' c_h + d_g' d_h.

# U is `basis` beside the dummies of the effect `id`. A nested effect is orthogonal to every a_g, and is left out.
hat_of <- function(fit) {
  space <- fit$sample$space
  crosses <- !is.null(space$id) && !is_nested(space$id, fit$sample$clusters[[1]])
  if (crosses && is.matrix(space$unit)) return(list(basis = cbind(fit$basis, space$basis(), level_columns(space))))
  list(basis = cbind(fit$basis, space$basis()), id = if (crosses) space$id, unit = space$unit)
}

# For a contrast r, the a_g are the rows of weights %*% r, and d_g is bias[[g]] %*% r. Gives a function of q
# orthonormal contrasts, as rows, that returns Hotelling's eta and a. With one contrast these are the degrees of
# freedom and the scale of its t test.
adjustment_of <- function(fit, weights, bias, scaled) {
  cluster <- fit$sample$clusters[[1]]
  unknown <- function(contrasts) list(df = NA_real_, scale = NA_real_)
  hat <- attempt("the adjusted degrees of freedom, with all that rests on them", {
    hat <- hat_of(fit)
    require_room(max(cluster), ncol(hat$basis) + max(0, hat$id))
    hat
  })
  if (is.null(hat)) return(unknown)
  # `f` has a row (d_g, c_g) for each cluster.
  pieces <- function(r) {
    a <- c(weights %*% r)
    d <- matrix(0, max(cluster), length(r))
    for (g in which(lengths(bias) > 0)) d[g, ] <- bias[[g]] %*% r
    list(a = a, f = cbind(d, sums_by(hat$basis * a, cluster), if (!is.null(hat$id)) cross_sums(hat$unit * a, cluster, hat$id)))
  }
  signs <- rep(c(1, -1), c(ncol(weights), ncol(hat$basis) + max(0, hat$id)))
  function(contrasts) {
    q <- nrow(contrasts)
    each <- function(rows) lapply(seq_len(q), function(s) pieces(rows[s, ]))
    over_pairs <- function(p, f) outer(seq_len(q), seq_len(q), Vectorize(function(r, s) f(p[[r]], p[[s]])))
    omega <- over_pairs(each(contrasts), function(r, s) sum(r$a * s$a) + sum((r$f * s$f) %*% signs))
    root <- inverse_root(omega)$root
    if (ncol(root) < q) return(unknown())
    squares <- over_pairs(each(crossprod(root, contrasts)), function(r, s) sum_of_products(r, s, cluster, signs))
    list(df = q * (q + 1) / sum(squares), scale = if (scaled) sqrt(q / sum(root^2)) else 1)
  }
}

# For two contrasts r and s, the sum over g and h of L[r, s] L[s, r] + L[r, r] L[s, s].
sum_of_products <- function(r, s, cluster, signs) {
  own <- function(i, j) c(sums_by(i$a * j$a, cluster))
  if (nrow(r$f) <= max(200, ncol(r$f))) {
    L <- function(i, j) diag(own(i, j), nrow(i$f)) + i$f %*% (signs * t(j$f))
    return(sum(L(r, s) * L(s, r)) + sum(L(r, r) * L(s, s)))
  }
  # With many clusters, the part of low rank is summed through cross-products, and the diagonal then put right.
  products <- crossprod(s$f, r$f)
  low <- function(i, j) c((i$f * j$f) %*% signs)
  full <- function(i, j) own(i, j) + low(i, j)
  diagonal <- function(part) sum(part(r, s)^2 + part(r, r) * part(s, s))
  sum(tcrossprod(signs) * products * (products + t(products))) - diagonal(low) + diagonal(full)
}
