# Needs mstate, and survival 3.8 or later. tests/stats/test_multi_state.py prepares the same rows.
source("common.R")
suppressMessages(library(mstate))
stopifnot(packageVersion("survival") >= "3.8")

# Prothrombin in 488 patients with cirrhosis: two starting states, returns, and tied days.
data(prothr)
stays <- subset(as.data.frame(prothr), Tstop > Tstart)
liver <- aggregate(cbind(to = to * status) ~ id + Tstart + Tstop + from + treat, stays, sum)
liver <- with(liver, data.frame(id, entry = Tstart, exit = Tstop, state = from, to, treat))
liver <- liver[order(liver$id, liver$entry), ]
# Without the stays of no length, a row leads to the state of the next.
follows <- c(liver$id[-1] == liver$id[-nrow(liver)], FALSE)
liver$to[follows] <- liver$state[which(follows) + 1]
liver$to[liver$to == liver$state] <- 0

# The same patients, of whom two in three come under observation late.
late <- transform(liver, entry = pmax(entry, id %% 3 * (id %% 200)))
late <- subset(late, exit > entry)

# One in four is unobserved from day 300 to day 600. survfit refuses a gap, so each return has an id
# of its own, and the variance is grouped by patient.
lost <- liver$id %% 4 == 0
before <- transform(liver[lost, ], to = to * (exit <= 300), exit = pmin(exit, 300))
after <- transform(liver[lost, ], entry = pmax(entry, 600))
gaps <- subset(rbind(liver[!lost, ], before, after), exit > entry)
gaps$spell <- gaps$id + 1000 * (gaps$id %% 4 == 0 & gaps$entry >= 600)

# HIV in 329 men, most of whom entered late, in years: infection, then AIDS, then death.
data(aidssi2)
aids <- with(aidssi2, {
  ill <- aids.stat == 1 & aids.time < death.time - 1e-6
  rbind(
    data.frame(id = patnr, entry = entry.time, exit = ifelse(ill, aids.time, death.time), state = 1,
               to = ifelse(ill, 2, 3 * death.stat)),
    data.frame(id = patnr, entry = pmax(entry.time, aids.time), exit = death.time, state = 2,
               to = 3 * death.stat)[ill, ]
  )
})
aids <- subset(aids, exit > entry + 1e-6)

store <- function(name, rows, days, start = 0, ...) {
  if (is.null(rows$spell)) rows$spell <- rows$id
  rows <- rows[order(rows$id, rows$entry), ]
  fit <- survfit(Surv(entry, exit, factor(to, 0:3)) ~ 1, rows, id = spell, cluster = id,
                 istate = factor(state), influence = TRUE, conf.type = "log-log", ...)
  at <- findInterval(days, fit$time)
  answer(paste0(name, ".probability"), t(fit$pstate[at, ]))
  answer(paste0(name, ".std_error"), t(fit$std.err[at, ]))
  answer(paste0(name, ".lower"), t(fit$lower[at, ]))
  answer(paste0(name, ".upper"), t(fit$upper[at, ]))
  answer(paste0(name, ".at_risk"), sapply(days, function(day) sum(rows$entry < day & rows$exit >= day)))

  # summary() starts the areas at the first transition if the first states differ, so they are summed here.
  widths <- diff(pmin(c(start, fit$time, Inf), max(days)))
  initial <- if (is.null(fit$i0)) 0 else fit$i0
  influence <- widths[1] * initial + apply(fit$influence.pstate, c(1, 3), function(u) sum(u * widths[-1]))
  answer(paste0(name, ".mean_days"), colSums(widths * rbind(fit$p0, fit$pstate)))
  answer(paste0(name, ".mean_std_error"), sqrt(colSums(influence^2)))
}

days <- c(100, 365, 1000, 1826, 3652)
store("liver", liver, days)
fit <- survfit(Surv(entry, exit, factor(to, 0:3)) ~ 1, liver, id = id, istate = factor(state), start.time = 0)
answer("liver.transitions", t(fit$transitions[1:2, 1:3]))
answer("liver.rmean", summary(fit, rmean = fit$time[300])$table[, c("rmean", "se(rmean)")])
answer("liver.rmean_day", fit$time[300])
for (arm in levels(liver$treat)) store(arm, subset(late, treat == arm), days)
store("late", late, days)
store("gaps", gaps, days)
store("aids", aids, c(2, 5.5, 10, 13))
# start.time counts the transitions of its own day, and start_day does not.
store("from_day", subset(late, exit > 365), days[-(1:2)], start = 365, start.time = 365.5)
store("from_state", late, days, p0 = c(0, 1, 0))

# mstate has a row for each transition that a stay could end in.
paths <- attr(prothr, "trans")
long <- merge(late, data.frame(state = c(1, 1, 2, 2), target = c(2, 3, 1, 3), trans = 1:4))
hazards <- msfit(coxph(Surv(entry, exit, to == target) ~ strata(trans), long, ties = "breslow"), trans = paths)
for (from in 1:2) {
  curves <- probtrans(hazards, predt = 365, variance = FALSE)[[from]]
  answer(paste0("probtrans", from), t(curves[findInterval(days[-(1:2)], curves$time), 2:4]))
}
save_answers("multi_state.csv")
