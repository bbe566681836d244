job <- jsonlite::fromJSON(commandArgs(TRUE)[1])
sweeps <- 150
prior <- with(job$prior, list(
  ncomp = job$clusters, a = rep(size, job$clusters), Mubar = matrix(center, 1, ncol(job$y)), A = matrix(centerWeight),
  nu = df, V = if (is.matrix(scale)) scale else diag(scale, ncol(job$y))
))
set.seed(1)
invisible(capture.output(
  time <- system.time(bayesm::rnmixGibbs(list(y = job$y), prior, list(R = sweeps, keep = sweeps, nprint = 0)))
))
cat(1000 * (time[["user.self"]] + time[["sys.self"]]) / sweeps)
