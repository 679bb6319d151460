# Control limits of the 18 institutions of `lung`. R has no package for the two kinds of overdispersion
# together, so they are fitted here with lm, and the Poisson limits are found by a search on pgamma.
source("common.R")
invisible(Sys.setlocale("LC_COLLATE", "C"))

deviates <- qnorm(c(0.025, 0.975, 0.001, 0.999))
kept <- integrate(function(z) pmin(z^2, 4) * dnorm(z), -Inf, Inf, rel.tol = 1e-12)$value

overdispersion <- function(z, precision) {
  variance <- rep(max(1, pi / 2 * mean(abs(z))^2), length(z))
  for (step in 1:2) {
    y <- pmin(z^2, 4 * variance) / kept
    weights <- 1 / variance^2
    excess <- max(0, weighted.mean(y, weights) - 1)
    size <- weighted.mean(precision, weights)
    between <- min(max(0, coef(lm(y ~ precision, weights = weights))[[2]]), excess / size)
    within <- 1 + excess - between * size
    variance <- within + between * precision
  }
  list(figures = c(mean(y), between, within), extra = (variance - 1) / precision)
}

poisson_limit <- function(expected, z) {
  beyond <- function(shape) pgamma(expected, shape) - pnorm(-z)
  max(0, uniroot(beyond, c(1e-6, 1e6), tol = 1e-12)$root - (z < 0)) / expected
}

ratios <- function(name, observed, expected) {
  fit <- overdispersion((observed - expected) / sqrt(expected), expected)
  plain <- outer(expected, deviates, Vectorize(poisson_limit))
  reach <- sqrt((sqrt(plain) - 1)^2 + outer(fit$extra, deviates^2) / 4)
  answer(paste0(name, ".figures"), fit$figures)
  answer(paste0(name, ".limits"), t(cbind(plain, pmax(1 + t(t(reach) * sign(deviates)), 0)^2)))
}

shares <- function(name, events, patients) {
  overall <- sum(events) / sum(patients)
  chance <- overall * (1 - overall) / patients
  fit <- overdispersion((events / patients - overall) / sqrt(chance), 1 / chance)
  plain <- pmin(pmax(overall + outer(sqrt(chance), deviates), 0), 1)
  angle <- asin(sqrt(overall))
  reach <- sqrt((asin(sqrt(plain)) - angle)^2 + outer(fit$extra / (overall * (1 - overall)), deviates^2) / 4)
  widened <- sin(pmin(pmax(angle + t(t(reach) * sign(deviates)), 0), pi / 2))^2
  answer(paste0(name, ".figures"), fit$figures)
  answer(paste0(name, ".limits"), t(cbind(plain, widened)))
}

by_centre <- function(values, centre) as.vector(tapply(values, centre, sum))
at_one_rate <- function(name, events, time, centre) {
  ratios(name, by_centre(events, centre), by_centre(time, centre) * sum(events) / sum(time))
}

with(subset(lung, !is.na(inst)), {
  at_one_rate("lung_deaths", status == 2, time, inst)
  shares("lung_restricted", by_centre(ph.ecog %in% 1:3, inst), by_centre(time > 0, inst))
})
# Repeated infections in 13 hospitals, and deaths by age and by year of diagnosis, are overdispersed.
with(cgd, at_one_rate("cgd_infections", status, tstop - tstart, tolower(center)))
with(mgus2, {
  at_one_rate("mgus_deaths", death, futime, age %/% 5)
  shares("mgus_died", by_centre(death, dxyr), by_centre(futime > 0, dxyr))
})
save_answers("funnel_limits.csv")
