# The best of ten starts of flexmix, at its own defaults. Starting R and reading the data are not counted.
suppressMessages(library(flexmix))
job <- jsonlite::fromJSON(commandArgs(TRUE)[1])
visits <- as.data.frame(job$visits)
outcome <- if (job$family == "binomial") "cbind(y, 1 - y)" else "y"
formula <- as.formula(sprintf("%s ~ poly(time, %d, raw = TRUE) | unit", outcome, job$degree))
set.seed(1)
spent <- system.time(
  best <- stepFlexmix(formula, data = visits, k = job$clusters, nrep = 10, model = FLXMRglm(family = job$family), verbose = FALSE)
)
cat(jsonlite::toJSON(list(seconds = sum(spent[c("user.self", "sys.self")]), logLikelihood = best@logLik), auto_unbox = TRUE))
