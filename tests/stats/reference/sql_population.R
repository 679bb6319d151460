source("sql_dated_cohort.R")

columns("ederer", by_stratum(people, function(d) {
  pieces <- do.call(rbind, each_person(d, function(person) {
    starts <- seq(person$origin, by = "year", length.out = 40)
    last <- person$origin + person$exit - 1
    i <- which(starts <= last)
    data.frame(
      year = i, death = person$died & last < starts[i + 1], withdrawn = !person$died & last < starts[i + 1] - 1,
      expected = exp(-rate_on(person, starts[i]))
    )
  }))
  with(pieces, {
    n <- c(table(year))
    deaths <- c(tapply(death, year, sum))
    withdrawals <- c(tapply(withdrawn, year, sum))
    effective <- n - withdrawals / 2
    relative <- cumprod((1 - deaths / effective) / c(tapply(expected, year, mean)))
    data.frame(
      at_risk = n, deaths, withdrawals, relative_survival = relative,
      std_error = relative * sqrt(cumsum(deaths / effective / (effective - deaths)))
    )
  })
}))

# Pohar Perme from its definition, on a matrix of patients by days.
days <- c(360, 1800, 3600, 5400)
day_by_day <- function(d) {
  t <- seq_len(max(days))
  daily <- do.call(cbind, each_person(d, function(person) rate_on(person, person$origin + t - 1) / 365.25))
  weight <- exp(apply(daily, 2, cumsum)) * (outer(t, d$exit, "<=") & outer(t, d$entry, ">"))
  dying <- weight * outer(t, d$exit * d$died, "==")
  total <- rowSums(weight)
  hazard <- rowSums(dying) / total
  expected <- log(total / rowSums(weight * exp(-daily)))
  net <- cumprod((1 - hazard) * exp(expected))
  data.frame(
    net_survival = net, std_error = net * sqrt(cumsum(rowSums(dying^2) / total^2)),
    cumulative_excess_hazard = cumsum(hazard - expected)
  )[days, ]
}
columns("net", by_stratum(transform(people, entry = 0), day_by_day))
columns("net_delayed", by_stratum(transform(people, entry = (id %% 3) * (exit %/% 4)), day_by_day))

columns("relsurv", by_stratum(people, function(d) {
  fit <- rs.surv(
    Surv(exit, died) ~ 1, d, ratetable = table, method = "pohar-perme", add.times = seq_len(max(days)),
    rmap = list(age = age_days, year = origin, sex = sex)
  )
  with(fit, data.frame(net_survival = surv, std_error = surv * std.err, lower, upper))[match(days, fit$time), ]
}))

cells <- aggregate(cbind(events = death, person_years = futime / 365.25, population = 1) ~ pmin(age %/% 10, 8) + sex, flchain, sum)
names(cells)[1] <- "category"
exact <- with(cells, epitools::pois.exact(events, person_years))
columns("rate", 1000 * exact[c("rate", "lower", "upper")])
wilson <- with(cells, epitools::binom.wilson(events, population))
columns("proportion", list(rate = 100 * wilson$proportion, wilson_lower = 100 * wilson$lower, wilson_upper = 100 * wilson$upper))
weights <- c(40, 30, 20, 7)
adjusted <- popEpi::rate(cells, obs = "events", pyrs = "person_years", print = "sex", adjust = "category", weights = weights)
answer("standardised.rate", 1000 * adjusted$rate.adj)
columns("standardised", by_stratum(transform(cells, stratum = sex), function(d) {
  fit <- glm(events ~ 0 + factor(category), poisson, d, offset = log(person_years), control = list(epsilon = 1e-14, maxit = 99))
  terms <- 1000 * weights / sum(weights) * exp(coef(fit))
  error <- sqrt(c(terms %*% vcov(fit) %*% terms))
  data.frame(std_error = error, lower = sum(terms) / exp(qnorm(0.975) * error / sum(terms)), upper = sum(terms) * exp(qnorm(0.975) * error / sum(terms)))
}))
ratios <- mapply(function(o, e) poisson.test(o, e)$conf.int, cells$events, cells$person_years / 50)
columns("ratio", list(exact_lower = ratios[1, ], exact_upper = ratios[2, ]))

answer("lifetime", sapply(c(0, 40, 65, 99), function(age) {
  rate <- rates[ages >= age & ages < 100, years == 2010, 1]
  alive <- approxfun(age:100, -c(0, cumsum(rate)))
  sum(sapply(age:99, function(a) integrate(function(x) exp(alive(x)), a, a + 1)$value))
}))

pieces <- survSplit(Surv(start, stop, status) ~ id, transform(cgd, start = tstart + 365.25 * age, stop = tstop + 365.25 * age), cut = 365.25 * 0:50)
columns("lexis", with(pieces[order(pieces$id, pieces$start), ], list(
  entry_day = start - 365.25 * cgd$age[match(id, cgd$id)], days = stop - start, outcome = status, band_start = start %/% 365.25
)))

spans <- tmerge(mgus[c("id", "sex")], mgus, id, died = event(futime, death))
spans <- tmerge(spans, subset(mgus, pstat == 1), id, progressed = tdc(ptime))
columns("changes", with(subset(spans, id %in% mgus$id[mgus$pstat == 1 | mgus$id <= 50]), list(
  entry_day = tstart, exit_day = tstop, outcome = died, value = progressed
)))
save_answers("sql_population.csv")
