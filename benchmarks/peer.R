# Rscript peer.R PACKAGE DATA N P [PRIOR DRAWS BURN_IN]
# Prints the version, the shortest time in seconds, and then the answer, a number a line.
arguments <- commandArgs(trailingOnly = TRUE)
package <- arguments[1]
if (!requireNamespace(package, quietly = TRUE)) quit(status = 3)
suppressMessages(library(package, character.only = TRUE))
n <- as.integer(arguments[3])
p <- as.integer(arguments[4])
cells <- matrix(readBin(arguments[2], "double", n * (p + 1)), n)
X <- cells[, 1:p]
y <- cells[, p + 1]
horseshoe <- identical(arguments[5], "horseshoe")
draws <- as.integer(arguments[6])
burn_in <- as.integer(arguments[7])

work <- switch(package,
  bayesreg = function() {
    t(bayesreg(y ~ ., data.frame(X, y), prior = arguments[5], n.samples = draws, burnin = burn_in,
               thin = 1, n.cores = 1)$beta)
  },
  monomvn = function() {
    fit <- blasso(X, y, T = draws + burn_in, thin = 1, RJ = FALSE, verb = 0,
                  case = if (horseshoe) "hs" else "default", rd = if (horseshoe) c(0, 0) else c(1, 0.5))
    fit$beta[-seq_len(burn_in), ]
  },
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
