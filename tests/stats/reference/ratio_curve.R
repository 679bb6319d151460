source("common.R")
library(splines)

ages <- c(40, 55, 70, 85, 90)
# Each curve is a difference of two rows of the matrix that R would predict from.
curve <- function(name, fit, sexes = "F", estimates = coef(fit), covariance = vcov(fit)) {
  rows <- function(age) {
    people <- data.frame(expand.grid(age = age, sex = sexes), hgb = 12, years = 1)
    terms <- delete.response(terms(fit))
    model.matrix(terms, model.frame(terms, people, xlev = fit$xlevels))[, names(estimates)]
  }
  contrasts <- rows(ages) - rows(rep(60, length(ages)))
  log_ratio <- drop(contrasts %*% estimates)
  error <- sqrt(rowSums(contrasts %*% covariance * contrasts))
  reach <- qnorm(0.975) * error
  answer(name, t(cbind(exp(cbind(log_ratio, log_ratio - reach, log_ratio + reach)), error)))
}

spline <- coxph(Surv(futime, death) ~ ns(age, 4) + sex, mgus, control = tight)
curve("spline", spline)
predicted <- predict(spline, data.frame(age = c(60, ages), sex = "M"))
answer("predicted", exp(predicted[-1] - predicted[1]))

curve("interaction", coxph(Surv(futime, death) ~ ns(age, 3) * sex, mgus, weights = w, robust = TRUE, control = tight), c("F", "M"))
complete <- subset(mgus, !is.na(hgb))
curve("powers", coxph(Surv(futime, death) ~ poly(age, 2) + I(age > 80) + age:hgb, complete, control = tight))

rates <- glm(death ~ ns(age, 3) + sex + offset(log(years)), poisson, mgus, control = glm.control(epsilon = 1e-14))
curve("poisson", update(rates, start = coef(rates)))

x <- model.matrix(spline)
competing <- cmprsk::crr(mgus$first, mgus$cause, x, gtol = 1e-13, maxiter = 50)
curve("fine_gray", spline, estimates = setNames(competing$coef, colnames(x)), covariance = competing$var)
save_answers("ratio_curve.csv")
