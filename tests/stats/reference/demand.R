source("common.R")

# A made-up registry of one age, in which every flow has a trend. tests/demand/test_projection.py
# makes the same. Rows are hemodialysis, peritoneal dialysis and transplant.
time <- -9:0
patients <- c(4000, 600, 2500)
# Columns are the three treatments, death and departure.
events <- rbind(c(0, 90, 250, 800, 30), c(130, 0, 60, 100, 12), c(110, 15, 0, 70, 20))
trend <- rbind(c(0, 1, 2, -3, 0), c(-1, 0, 2, -2, 1), c(-2, 1, 0, -1, 3)) / 100
new <- rbind(1100 + 20 * time, 150 - 5 * time, 60 + 2 * time)

flows <- which(events > 0, arr.ind = TRUE)
fits <- apply(flows, 1, function(at) {
  counts <- round(events[at[1], at[2]] * exp(trend[at[1], at[2]] * time))
  glm(counts ~ time, poisson, offset = rep(log(patients[at[1]]), 10), control = list(epsilon = 1e-12))
})
lines <- lapply(1:3, function(state) lm(new[state, ] ~ time))
of_line <- function(fit) {
  weights <- solve(crossprod(model.matrix(fit)), t(model.matrix(fit)))
  weights %*% (fitted(fit) * t(weights))
}
estimates <- c(sapply(fits, coef), sapply(lines, coef))
covariance <- as.matrix(Matrix::bdiag(c(lapply(fits, vcov), lapply(lines, of_line))))

# The mean of each treatment and of all after so many years, and the variance of chance.
project <- function(estimates, years, transplants = 1, mortality = 1) {
  pairs <- matrix(estimates, 2)
  line <- pairs[, 13:15]
  moves <- diag(3)
  entrants <- numeric(3)
  for (year in 1:years) {
    rates <- matrix(0, 5, 5)
    rates[flows] <- exp(pairs[1, 1:12] + pairs[2, 1:12] * year)
    rates[, 3] <- rates[, 3] * transplants
    rates[, 4] <- rates[, 4] * mortality
    diag(rates) <- -rowSums(rates)
    rates <- rates[1:3, 1:3]
    step <- msm::MatrixExp(rates)
    coming <- ifelse(line[2, ] < 0, line[1, ] * exp(year * line[2, ] / line[1, ]), line[1, ] + year * line[2, ])
    grafts <- coming[3] * transplants
    coming <- c(coming[1:2] * (sum(coming) - grafts) / sum(coming[1:2]), grafts)
    entrants <- entrants %*% step + coming %*% solve(rates, step - diag(3))
    moves <- moves %*% step
  }
  chances <- cbind(moves, rowSums(moves))
  entrants <- c(entrants, sum(entrants))
  list(mean = c(patients %*% chances) + entrants, chance = c(patients %*% (chances * (1 - chances))) + entrants)
}

years <- c(1, 5, 10)
answer("projected", t(sapply(years, function(year) project(estimates, year)$mean)))
answer("scenario", t(sapply(years, function(year) project(estimates, year, 1.2, 0.9)$mean)))
answer("std_error", t(sapply(years, function(year) {
  gradient <- sapply(seq_along(estimates), function(k) {
    step <- 1e-6 * (seq_along(estimates) == k)
    (project(estimates + step, year)$mean - project(estimates - step, year)$mean) / 2e-6
  })
  sqrt(project(estimates, year)$chance + diag(gradient %*% covariance %*% t(gradient)))
})))
save_answers("demand.csv")
