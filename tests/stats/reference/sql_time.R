# Restricted means, years of life lost and weighted curves.
source("sql_dated_cohort.R")

means <- function(d, horizon) {
  fit <- summary(survfit(Surv(entry, exit, outcome > 0) ~ 1, d), rmean = horizon)$table
  data.frame(
    mean_days = fit[["rmean"]], std_error = fit[["se(rmean)"]],
    patients = sum(d$entry < horizon), events = sum(d$outcome > 0 & d$exit <= horizon)
  )
}
with_interval <- function(x) cbind(x, lower = x[[1]] - qnorm(0.975) * x$std_error, upper = x[[1]] + qnorm(0.975) * x$std_error)
horizons <- list(mgus = 120, mgus_by_age = 960.5, flchain = 1826, heart = 150)
for (name in names(horizons)) {
  each <- by_stratum(cohorts[[name]], function(d) means(d, horizons[[name]]))
  columns(paste0("mean.", name), with_interval(each))
  differences <- with(each, data.frame(difference_days = mean_days[-2] - mean_days[2], std_error = sqrt(std_error[-2]^2 + std_error[2]^2)))
  differences$p_value <- with(differences, 2 * pnorm(-abs(difference_days / std_error)))
  columns(paste0("difference.", name), with_interval(differences))
}

# The weights are made up from the row's number.
weighted <- lapply(cohorts, function(d) transform(d, row = seq_along(exit), w = 0.2 + (seq_along(exit) %% 11)^2 / 7))
for (name in c("mgus", "mgus_by_age", "heart")) columns(paste0("weighted.", name), by_stratum(weighted[[name]], function(d) {
  fit <- survfit(Surv(entry, exit, outcome > 0) ~ 1, d, weights = w, id = row, robust = TRUE, conf.type = "log-log")
  curve <- with(summary(fit, censored = TRUE), data.frame(
    day = time, survival = surv, std_error = std.err, lower, upper, weighted_at_risk = n.risk, weighted_events = n.event,
    at_risk = sapply(time, function(t) sum(d$entry < t & t <= d$exit))
  ))
  subset(curve, day %in% d$exit & day %% 3 == 0 & survival > 1e-9 & survival < 1)
}))
columns("svykm", by_stratum(weighted$mgus, function(d) {
  design <- survey::svydesign(~1, weights = ~w, data = d)
  plain <- survey::svykm(Surv(exit, outcome > 0) ~ 1, design)
  fit <- survey::svykm(Surv(exit, outcome > 0) ~ 1, design, se = TRUE)
  chosen <- c(12, 60, 120)
  last <- findInterval(chosen, fit$time)
  data.frame(
    survival = plain$surv[findInterval(chosen, plain$time)],
    exp_hazard = fit$surv[last], std_error = fit$surv[last] * sqrt(fit$varlog[last])
  )
}))

# Years lost from the definition, on a matrix of days by patients. A day's area is by Simpson's rule.
horizon <- 3600
day_by_day <- function(d) {
  t <- seq_len(horizon)
  entered <- outer(t, d$entry, ">")
  daily <- entered * do.call(cbind, each_person(d, function(person) rate_on(person, person$origin + t - 1) / 365.25))
  alive <- entered * exp(daily - apply(daily, 2, cumsum))
  after <- function(part) rowSums(alive * exp(-part * daily)) / rowSums(alive)
  expected <- sum(c(1, head(cumprod(after(1)), -1)) * (1 + 4 * after(0.5) + after(1)) / 6)
  observed <- means(transform(d, outcome = died), horizon)
  with_interval(with(observed, data.frame(
    years_lost = expected - mean_days, std_error, observed_years = mean_days, expected_years = expected
  )) / 365.25)
}
columns("lost", by_stratum(transform(people, entry = 0), day_by_day))
columns("lost_delayed", by_stratum(transform(people, entry = (id %% 3) * (exit %/% 4)), day_by_day))

# R puts birthdays 365.25 days apart. That plays no part if all ages have the rates of age 75.
ageless <- table
for (row in seq_along(ages)) ageless[row, , ] <- rates[ages == 75, , ] / 365.25
answer("survexp", by_stratum(people, function(d) {
  fit <- survexp(~1, d, ratetable = ageless, rmap = list(age = age_days, year = origin, sex = sex), times = 0:horizon)
  sum(fit$surv[-1], head(fit$surv, -1)) / 2 / 365.25
}))

# relsurv takes a day's survival from its start. by_trapezoids takes the mean of its start and end.
by_relsurv <- function(formula, people, table, horizon) by_stratum(people, function(d) {
  fit <- years(formula, d, "yd", table, list(age = age_days, year = origin, sex = sex), "greenwood", precision = 1)
  half_day <- with(fit$F_P, prob[time == horizon]) / 2 / 365.241
  with(subset(fit$years, time == horizon), data.frame(years_lost = est, std_error = est.se, by_trapezoids = est - half_day)) * 365.241 / 365.25
})
columns("relsurv", by_relsurv(Surv(exit, died) ~ 1, people, table, horizon))
columns("relsurv_ageless", by_relsurv(Surv(exit, died) ~ 1, people, ageless, horizon))
# With delayed entry, relsurv takes the scale of time to be age.
by_age <- subset(transform(people, entry = age_days, exit = age_days + exit), entry > 65 * 365)
columns("relsurv_by_age", by_relsurv(Surv(entry, exit, died) ~ 1, by_age, table, 85 * 365))
save_answers("sql_time.csv")
