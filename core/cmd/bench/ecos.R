# Runs jobs on ECOS: JSON on standard input, one line of JSON a job on standard output.
# The gains come scaled by the noise and the cones are sparse. Only ECOS's own time counts.
suppressMessages({ library(ECOSolveR); library(Matrix); library(jsonlite) })

# A cone is rows of h - Gx. Its entries are those of -G.
cone <- function(i, j, x, h) list(i = i, j = j, x = x, h = h)

stack <- function(cones, columns) {
  sizes <- sapply(cones, function(c) length(c$h))
  field <- function(name) unlist(lapply(cones, `[[`, name))
  rows <- field("i") + rep(cumsum(sizes) - sizes, sapply(cones, function(c) length(c$i)))
  list(G = sparseMatrix(rows, field("j"), x = -field("x"), dims = c(sum(sizes), columns)), h = field("h"), sizes = as.integer(sizes))
}

# Amplitude x[l, k] is column l + (k - 1) * length(aps).
user_columns <- function(aps, k) seq_along(aps) + (k - 1) * length(aps)
ap_columns <- function(job, aps, l) l + (seq_len(ncol(job$b)) - 1) * length(aps)

# User k's cone gains a row for each part of each c that is not 0.
with_coherent <- function(user, job, aps, k) {
  for (part in job$c) for (i in which(colSums(abs(matrix(part[aps, k, ], length(aps)))) > 0))
    user <- cone(c(user$i, rep(length(user$h) + 1, length(aps))), c(user$j, user_columns(aps, i)), c(user$x, part[aps, k, i]), c(user$h, 0))
  user
}

# Only with shared pilots could an amplitude gain by being negative.
signs <- function(job, n) if (!is.null(job$c)) lapply(1:n, function(j) cone(1, j, 1, 0))

target_cones <- function(job, aps) lapply(seq_len(ncol(job$b)), function(k) {
  n <- length(aps) * ncol(job$b)
  with_coherent(cone(c(rep(1, length(aps)), 1 + 1:n), c(user_columns(aps, k), 1:n),
       c(job$b[aps, k] / sqrt(job$gamma), sqrt(job$v[aps, k, ])), c(rep(0, n + 1), 1)), job, aps, k)
})

cap_cones <- function(job, aps) lapply(seq_along(aps), function(l) {
  K <- ncol(job$b)
  cone(1 + 1:K, ap_columns(job, aps, l), rep(1, K), c(sqrt(job$p_max), rep(0, K)))
})

seconds <- 0
run <- function(objective, linear, cones, ...) {
  p <- stack(c(linear, cones), length(objective))
  dims <- list(l = length(linear), q = tail(p$sizes, length(cones)), e = 0L)
  wall <- system.time(r <- ECOS_csolve(objective, p$G, p$h, dims, ...), gcFirst = FALSE)[["elapsed"]]
  # ECOS_BB reports the time of its last node only.
  seconds <<- seconds + if (...length() > 0) wall else r$timing[["runtime"]]
  r
}

# P2: each AP's power, or NULL if infeasible.
least_power <- function(job, aps) {
  n <- length(aps) * ncol(job$b)
  norm <- cone(1:(n + 1), c(n + 1, 1:n), rep(1, n + 1), rep(0, n + 1))
  r <- run(c(rep(0, n), 1), signs(job, n), c(list(norm), target_cones(job, aps), cap_cones(job, aps)))
  if (r$retcodes[["exitFlag"]] %in% c(0, 10)) rowSums(matrix(r$x[1:n]^2, length(aps)))
}

# P3: the slacks.
slacks <- function(job, aps) {
  K <- ncol(job$b); A <- length(aps); n <- A * K
  users <- lapply(1:K, function(k) with_coherent(cone(
    c(1, rep(1:2, each = A), 2 + 1:n), c(n + k, rep(user_columns(aps, k), 2), 1:n),
    c(1, job$b[aps, k] * sqrt(1 + 1 / job$gamma), job$b[aps, k], sqrt(job$v[aps, k, ])), c(rep(0, n + 2), 1)), job, aps, k))
  floors <- lapply(1:K, function(k) cone(1, n + k, 1, 0))
  run(c(rep(0, n), rep(1, K)), c(floors, signs(job, n)), c(users, cap_cones(job, aps)))$x[n + 1:K]
}

# The same problems as cellwake solves: P2 on every set, and P3 only where P2 fails.
# As printed, the paper solves P3 on every set as well.
paper <- function(job) {
  total <- function(power) job$p_bb * length(power) + job$delta * sum(power)
  aps <- sort(unique(apply(job$distance, 2, which.min)))
  while (is.null(power <- least_power(job, aps))) {
    if (length(aps) == nrow(job$b)) return(list(serving = integer(), total = 0))
    distance <- job$distance[, which.max(slacks(job, aps))]
    distance[aps] <- Inf
    aps <- sort(c(aps, which.min(distance)))
  }
  while (length(aps) > 1) {
    rest <- aps[-which.min(power)]
    without <- least_power(job, rest)
    if (is.null(without) || total(without) >= total(power)) break
    aps <- rest; power <- without
  }
  list(serving = aps, total = total(power))
}

# P1, with the binaries first: ECOS_BB wants them there.
optimal <- function(job) {
  L <- nrow(job$b); K <- ncol(job$b); n <- L * K; aps <- 1:L
  after_binaries <- function(c) { c$j <- c$j + L; c }
  square <- cone(1:(n + 2), c(n + 1, n + 1, 1:n), c(1, 1, rep(2, n)), c(1, -1, rep(0, n)))
  caps <- lapply(aps, function(l) cone(1:(K + 1), c(l, L + ap_columns(job, aps, l)), c(sqrt(job$p_max), rep(1, K)), rep(0, K + 1)))
  r <- run(c(rep(job$p_bb, L), rep(0, n), job$delta), list(), c(lapply(c(list(square), target_cones(job, aps)), after_binaries), caps),
           bool_vars = aps, control = ecos.control(mi_max_iters = 100000L, mi_rel_eps = 1e-6))
  list(serving = which(r$x[aps] > 0.5), total = r$summary[["pcost"]])
}

input <- file("stdin")
for (line in readLines(input)) {
  job <- fromJSON(line)
  seconds <- 0
  answer <- if (job$method == "paper") paper(job) else optimal(job)
  cat(toJSON(list(serving = I(answer$serving - 1), total = answer$total, seconds = seconds), auto_unbox = TRUE, digits = NA), "\n")
}
