source("common.R")

people <- data.frame(age = c(60, 80), sex = c("F", "M"))
months <- c(12, 60, 120, 240)
mgus$entry <- pmin(mgus$id %% 4 * 5, mgus$first - 1)
mgus$centre <- mgus$id %% 40

# The incidences by cause and month, from hazards with a row per month and a column per cause.
incidence <- function(hazards, method) {
  total <- rowSums(hazards)
  weight <- if (method == "exponential") exp(-cumsum(total)) else head(c(1, cumprod(1 - total)), -1)
  c(apply(hazards * weight, 2, cumsum)[months, ])
}
# Complex steps give derivatives to the machine's precision.
jacobian <- function(f, at) {
  sapply(seq_along(at), function(k) Im(f(at + 1e-30i * (seq_along(at) == k))) * 1e30)
}
# A stratum's hazard in each month at this age, and its variance, by Efron's method.
efron <- function(rows, cause, slope, age, weights = rep(1, nrow(rows))) {
  risk <- weights * exp(slope * (rows$age - age))
  sapply(1:max(months), function(month) {
    dead <- rows$first == month & rows$cause == cause
    if (!any(dead)) return(c(0, 0))
    sums <- sum(risk[rows$entry < month & rows$first >= month]) - (1:sum(dead) - 1) / sum(dead) * sum(risk[dead])
    mean(weights[dead]) * c(sum(1 / sums), sum(1 / sums^2))
  })
}

# Own R: the delta method, and the infinitesimal jackknife for weighted fits with clusters.
plain <- lapply(1:2, function(k) {
  coxph(Surv(entry, first, cause == k) ~ age + strata(sex), mgus, control = tight)
})
weighted <- lapply(1:2, function(k) {
  coxph(Surv(entry, first, cause == k) ~ age + strata(sex), mgus, weights = w, control = tight, model = TRUE)
})
errors <- list()
for (person in 1:2) {
  own <- mgus$sex == people$sex[person]
  hazards <- function(slopes, weights = rep(1, sum(own)), part = 1) {
    sapply(1:2, function(k) efron(mgus[own, ], k, slopes[k], people$age[person], weights)[part, ])
  }
  slopes <- sapply(weighted, coef)
  moved <- jacobian(function(w) c(hazards(slopes, w)), mgus$w[own])
  for (method in c("product_limit", "exponential")) {
    in_hazards <- function(at) jacobian(function(h) incidence(matrix(h, ncol = 2), method), at)
    slopes <- sapply(plain, coef)
    variance <- jacobian(function(b) incidence(hazards(b), method), slopes)^2 %*% sapply(plain, vcov) +
      in_hazards(hazards(slopes))^2 %*% c(hazards(slopes, part = 2))
    errors[[method]] <- cbind(errors[[method]], sqrt(variance))

    slopes <- sapply(weighted, coef)
    in_slopes <- jacobian(function(b) incidence(hazards(b, mgus$w[own]), method), slopes)
    influence <- sapply(weighted, residuals, "dfbeta", weighted = TRUE) %*% t(in_slopes)
    influence[own, ] <- influence[own, ] + mgus$w[own] * t(in_hazards(hazards(slopes, mgus$w[own])) %*% moved)
    for (unit in c("id", "centre")) {
      name <- paste(method, unit, sep = ".")
      errors[[name]] <- cbind(errors[[name]], sqrt(colSums(rowsum(influence, mgus[[unit]])^2)))
    }
  }
}
by_cause <- function(values) aperm(array(values, c(length(months), 2, 2)), c(1, 3, 2))
for (name in names(errors)) answer(name, by_cause(errors[[name]]))

# riskRegression's standard errors are robust ones, from the influence function.
versions <- list(tied = mgus, untied = transform(mgus, first = first - id / 2000))
for (name in names(versions)) {
  rows <- versions[[name]]
  fit <- riskRegression::CSC(prodlim::Hist(first, cause) ~ age + sex, rows, ties = "breslow")
  answer(name, sapply(1:2, function(k) t(predict(fit, people, months, cause = k, se = TRUE)$absRisk.se)))
}

# Own R: Fine and Gray's influence function, with a cell for each patient and time.
x <- cbind(mgus$age, mgus$sex == "M")
time <- mgus$first
days <- sort(unique(time))
censored <- outer(time, days, "==") * (mgus$cause == 0)
followed <- outer(time, days, ">=")
censoring <- colSums(censored) / colSums(followed)
uncensored <- head(c(1, cumprod(1 - censoring)), -1)
of_censoring <- t(t(censored) - t(followed) * censoring)
for (cause in 1:2) {
  fit <- cmprsk::crr(time, mgus$cause, x, failcode = cause, gtol = 1e-13, maxiter = 50)
  risk <- exp(drop(x %*% fit$coef))
  kept <- (mgus$cause == 3 - cause) * (!followed) * outer(1 / uncensored[match(time, days)], uncensored)
  at_risk <- (followed + kept) * risk
  events <- outer(time, days, "==") * (mgus$cause == cause)
  hazard <- colSums(events) / colSums(at_risk)
  mean_x <- t(at_risk) %*% x / colSums(at_risk)
  # Each patient's share in a sum of these values over the martingales, with its effect through G.
  share <- function(values) {
    expected <- t(t(kept * risk * values) * hazard)
    q <- sapply(days, function(u) sum(expected[time < u, days >= u]))
    rowSums(values * (events - t(t(at_risk) * hazard))) + of_censoring %*% (q / colSums(followed))
  }
  on_slopes <- sapply(1:2, function(k) share(outer(x[, k], mean_x[, k], "-"))) %*% fit$invinf
  stopifnot(all.equal(crossprod(on_slopes), fit$var, tolerance = 1e-9))
  on_baseline <- sapply(months, function(month) share(outer(rep(1, nrow(x)), (days <= month) / colSums(at_risk))))
  columns <- NULL
  for (person in list(c(60, 0), c(80, 1))) for (k in seq_along(months)) {
    steps <- hazard * (days <= months[k])
    ratio <- exp(sum(person * fit$coef))
    error <- ratio * sqrt(sum((on_baseline[, k] + on_slopes %*% (person * sum(steps) - colSums(mean_x * steps)))^2))
    total <- ratio * sum(steps)
    columns <- c(columns, error * exp(-total), 1 - exp(-total * exp(c(-1, 1) * qnorm(0.975) * error / total)))
  }
  answer(paste0("fine_gray", cause), columns)
}
save_answers("incidence_errors.csv")
