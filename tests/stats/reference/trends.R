source("common.R")
suppressMessages(library(segmented))

# tests/stats/yearly_series.py prepares the same series.
melanoma <- transform(lattice::melanoma, rate = incidence, w = 1)
drivers <- data.frame(year = 1969:1984, rate = as.numeric(aggregate(UKDriverDeaths)))
drivers$w <- drivers$rate
percent <- function(slope) 100 * expm1(slope)

straight <- function(name, series) {
  fit <- lm(log(rate) ~ year, series, weights = w)
  answer(name, c(percent(c(coef(fit)[2], confint(fit)[2, ])), coef(summary(fit))[2, 4]))
  answer(paste0(name, ".fitted"), t(exp(predict(fit, interval = "confidence"))))
}
straight("melanoma", melanoma)
straight("drivers", drivers)

bent <- function(series, joinpoints) {
  hinges <- pmax(outer(series$year, joinpoints, "-"), 0)
  lm(log(rate) ~ I(year - 1950) + hinges, series, weights = w)
}
# lm at every placement with two years between joinpoints, and two before and after them.
searched <- function(name, series, count) {
  placements <- combn(series$year[3:(nrow(series) - 2)], count, simplify = FALSE)
  placements <- Filter(function(years) all(diff(years) >= 3), placements)
  best <- placements[[which.min(sapply(placements, function(years) deviance(bent(series, years))))]]
  fit <- bent(series, best)
  answer(paste0(name, ".joinpoints"), best)
  answer(paste0(name, ".changes"), percent(cumsum(coef(fit)[-1])))
  answer(paste0(name, ".average"), percent(diff(fitted(fit)[c(1, nrow(series))]) / diff(range(series$year))))
  answer(paste0(name, ".fitted"), exp(fitted(fit)))
  answer(paste0(name, ".squares"), deviance(fit))

  free <- segmented(lm(log(rate) ~ year, series, weights = w), psi = best + 0.1, control = seg.control(seed = 1))
  answer(paste0(name, ".segmented.joinpoints"), free$psi[, "Est."])
  answer(paste0(name, ".segmented.changes"), slope(free, APC = TRUE, digits = 12)$year)
  answer(paste0(name, ".segmented.squares"), deviance(free))
}
searched("melanoma_1", melanoma, 1)
searched("melanoma_3", melanoma, 3)
searched("drivers_1", drivers, 1)
searched("drivers_2", drivers, 2)

# Each person of flchain enters in the middle of the year of the sample, and is split by calendar year.
people <- subset(transform(flchain, entry = sample.yr + 0.5), futime > 0)
people$exit <- people$entry + people$futime / 365.25
split <- survSplit(Surv(entry, exit, death) ~ age + sex + sample.yr, people, cut = 1996:2010)
split <- transform(split, year = floor(entry), years = exit - entry)
split$band <- with(split, pmin((age + year - sample.yr) %/% 10, 9))
split <- subset(split, year >= 1999 & year <= 2008)

# The standard errors are Poisson's, times the root of the dispersion.
expected <- function(name, formula, cells) {
  base <- subset(cells, year <= 2005)
  fit <- glm(formula, quasipoisson, base, control = glm.control(1e-14, 100))
  fit <- glm(formula, quasipoisson, base, start = coef(fit))
  means <- predict(fit, cells, "response")
  gradients <- rowsum(means * model.matrix(formula, cells), cells$year)
  gradients <- rbind(gradients, colSums(gradients[8:10, ]))
  answer(paste0(name, ".expected"), c(rowsum(means, cells$year), sum(means[cells$year > 2005])))
  answer(paste0(name, ".poisson_error"), sqrt(rowSums(gradients %*% summary(fit)$cov.unscaled * gradients)))
  fit
}
totals <- aggregate(cbind(death, years) ~ year, split, sum)
fit <- expected("crude", death ~ I(year - 2000) + offset(log(years)), totals)
answer("crude.dispersion", summary(fit)$dispersion)
answer("crude.std_error", predict(fit, totals, "response", se.fit = TRUE)$se.fit)
fit <- expected("adjusted", death ~ I(year - 2000) + factor(band) + sex + offset(log(years)), split)
save_answers("trends.csv")
