# Rscript run.R PACKAGE DATA N P: prints the shortest time in seconds, then the answer, a number a line.
arguments <- commandArgs(trailingOnly = TRUE)
package <- arguments[1]
if (!requireNamespace(package, quietly = TRUE)) quit(status = 3)
suppressMessages(library(package, character.only = TRUE))
n <- as.integer(arguments[3])
p <- as.integer(arguments[4])
cells <- matrix(readBin(arguments[2], "double", n * (p + 1)), n)
X <- cells[, 1:p]
y <- cells[, p + 1]

work <- switch(package,
  BoomSpikeSlab = function() {
    prior <- SpikeSlabPriorDirect(rep(0, p), diag(p), rep(5 / p, p), prior.df = 0.02, sigma.guess = 1)
    colMeans(lm.spike(y ~ X - 1, niter = 10000, prior = prior, ping = 0, seed = 1)$beta != 0)
  },
  BAS = function() {
    fit <- bas.lm(y ~ X, prior = "g-prior", alpha = n, modelprior = beta.binomial(1, 1),
                  n.models = 2^p, method = "deterministic")
    c(fit$probne0[-1], coef(fit)$postmean[-1])
  },
  susieR = function() susie(X, y, L = 10)$pip,
  bravo = function() {
    set.seed(1)
    sven(X, y)$model.map
  }
)

times <- c()
while (length(times) < 3 && sum(times) < 20) {
  times <- c(times, system.time(capture.output(answer <- work()))[["elapsed"]])
}
cat(as.character(packageVersion(package)), format(c(min(times), answer), digits = 15), sep = "\n")
